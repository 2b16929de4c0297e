"""A file to its recordings. The content decides the format, whatever the file is called."""

from analysis.readers import limits
from analysis.readers.decoding import decode
from analysis.readers.recording import Recording, Source
from analysis.readers.text import read_text


def read(source: Source) -> list[Recording]:
    limits.check_size(source.name, source.path.stat().st_size)
    return [read_text(decode(source.name, source.path.read_bytes()))]
