import argparse
import re

import pytest

from gaitclinic import tokens
from gaitclinic.errors import CommandFailed
from tests.servers import Server


def test_only_the_token_is_printed_even_in_a_new_data_folder(tmp_path):
    done = Server(tmp_path).run("token", "EHR", "--role", "integration")
    assert (done.returncode, done.stderr) == (0, "")
    assert re.fullmatch(r"[0-9a-f]{64}\n", done.stdout)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--role integration", "Give the token a name"),
        ("EHR --role integration --days 0", "from 1 to 1825 days"),
        ("EHR --revoke", "No token named “EHR”"),
    ],
)
def test_a_refusal_says_why(arguments, message):
    parser = argparse.ArgumentParser()
    tokens.add_arguments(parser)
    with pytest.raises(CommandFailed, match=message):
        tokens.run(parser.parse_args(arguments.split()))
