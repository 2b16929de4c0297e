import pytest

from analysis.trial import Event
from tests.analysis.readers.samples import read, refusal, table

EVENTS = (Event(1.414, "left", "strike"), Event(1.6, "right", "off"), Event(2.074, "left", "off"))


@pytest.mark.parametrize(
    "text",
    [
        "time,side,event\n1.414,left,strike\n1.6,right,off\n2.074,left,off\n",
        "1.414,left,strike\n1.6,right,off\n2.074,left,off",
        "Event;Foot;Time [s]\nHeel Strike;L;1,414\nToe-off;R;1,600\nTO;L;2,074\n",
        "label\ttime_ms\nLHS\t1414\nRTO\t1600\nleft_toe_off\t2074\n",
        "time side event\n1.414 left IC\n1.6 right FootOff\n2.074 left off\n",
        "Left Heel Strike,RTO,left_off\n1.414,1.6,2.074\n",
        "side,strike,off\nleft,1.414,2.074\nright,,1.6\n",
    ],
)
def test_common_spellings(text):
    recording = read(text)
    assert (recording.format, recording.events) == ("events", EVENTS)


def test_a_heel_off_is_not_a_foot_off():
    recording = read("time,event\n1,Left Heel Strike\n1.4,Left Heel Off\n1.6,Left Toe Off\n")
    assert [event.time_s for event in recording.events] == [1, 1.6]
    assert "line 3" in recording.notices[0].message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,event\n1,strike\n1.6,off\n", "line 2 has no side"),
        ("time,side,event\n1,left,strike\n,left,off\n2,left,strike\n", "line 3 has no time"),
        ("frame,side,event\n100,left,strike\n160,left,off\n", "no known unit"),
    ],
)
def test_what_an_event_lacks_is_named(text, words):
    assert words in refusal(text).message


@pytest.mark.parametrize(
    "text",
    [
        table("time,left_heel_contact,knee", "{t:.2f},{f},{k}"),
        table("time,knee,left switch", "{t:.2f},{k},off"),
        table("time,knee,left switch", "{t:.2f},{k},off")[:1000].rpartition("\n")[0],
    ],
)
def test_a_signal_with_the_name_of_an_event_stays_a_signal(text):
    assert read(text).format == "table"
