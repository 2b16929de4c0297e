"""How the questions about a session's files are written, and their answers read."""

from typing import Any, get_args, get_type_hints

from rest_framework import serializers

from analysis.answers import Question
from analysis.channels import SIDES
from patients.api.records import Exact, Text


class QuestionSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(get_args(get_type_hints(Question)["kind"]))
    file = serializers.CharField()
    column = serializers.CharField(allow_null=True, help_text="For `column` and `sign`.")
    text = serializers.CharField()
    guess = serializers.CharField(allow_null=True, help_text="Never applied unless you send it.")


class ColumnSerializer(serializers.Serializer[Any]):
    column = serializers.CharField(source="label")
    unit = serializers.CharField()
    meaning = serializers.CharField(allow_null=True, help_text="The channel it was read as.")
    values = serializers.ListField(
        child=serializers.FloatField(allow_null=True), help_text="A few seconds, thinned."
    )


class PreviewSerializer(serializers.Serializer[Any]):
    file = serializers.CharField()
    rate_hz = serializers.FloatField(allow_null=True)
    columns = ColumnSerializer(many=True)


class QuestionsSerializer(serializers.Serializer[Any]):
    analysis = serializers.UUIDField(help_text="The one that asks.")
    questions = QuestionSerializer(many=True, help_text="Empty unless the status is `needs_input`.")
    files = PreviewSerializer(many=True)


class FileAnswersSerializer(Exact):
    side = serializers.ChoiceField(SIDES, required=False)
    rate_hz = serializers.FloatField(required=False)
    columns = serializers.DictField(
        child=Text(),
        required=False,
        help_text="By column: a channel such as `left_knee`, or `ignore`.",
    )
    signs = serializers.DictField(
        child=serializers.IntegerField(),
        required=False,
        help_text="By column: 1, or -1 to invert it.",
    )


class SaveAsSerializer(Exact):
    name = Text(max_length=100)
    keep_side = serializers.BooleanField(
        default=False, help_text="True if this device always records the same leg."
    )


class AnswersSerializer(Exact):
    analysis = serializers.UUIDField(
        source="seen", required=False, help_text="If it is no longer the newest, nothing is saved."
    )
    files = serializers.DictField(
        child=FileAnswersSerializer(), required=False, help_text="By file name."
    )
    trials = serializers.DictField(
        child=Text(), required=False, help_text="By file name. Files of one trial share a clock."
    )
    save_as = serializers.DictField(
        child=SaveAsSerializer(),
        required=False,
        help_text="By file name: a device profile, so that such a file is not asked about again.",
    )
