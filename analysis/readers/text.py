"""Which of the text formats a text is."""

from analysis.readers import biometrics, nexus, opensim
from analysis.readers.decoding import Text
from analysis.readers.events_table import read_events
from analysis.readers.grid import read_grid
from analysis.readers.headings import find_headings
from analysis.readers.insoles import as_insoles
from analysis.readers.recording import Recording
from analysis.readers.reshaping import as_plain_table
from analysis.readers.table import read_table


def read_text(text: Text) -> Recording:
    for vendor in (opensim, nexus, biometrics):
        if vendor.sniff(text):
            recording: Recording = vendor.read(text)
            return recording
    grid = read_grid(as_plain_table(text))
    headings = find_headings(grid)
    if events := read_events(grid, headings):
        return events
    table = read_table(grid, headings)
    return as_insoles(table) or table
