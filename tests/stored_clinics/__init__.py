"""Small clinics of simulated patients, as released versions backed them up.

Every later version must open them whole, so they are never made again or edited. At a release that
changes the models, add one: `python -m tests.stored_clinics`.
"""

from pathlib import Path

FOLDER = Path(__file__).parent
