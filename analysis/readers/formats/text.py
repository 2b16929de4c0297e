"""Which of the text formats a text is."""

from analysis.readers.formats import biometrics, nexus, opensim
from analysis.readers.formats.insoles import as_insoles
from analysis.readers.recording import Recording
from analysis.readers.tables.decoding import Text
from analysis.readers.tables.events_table import read_events
from analysis.readers.tables.grid import read_grid
from analysis.readers.tables.headings import find_headings
from analysis.readers.tables.reshaping import as_plain_table
from analysis.readers.tables.table import read_table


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
