"""What a clinic holds, read by its own models and so apart from the backup's code."""

import hashlib
import json

from django.apps import apps
from django.core.files.storage import default_storage

from patients.models import Outcome, Recording, Signature
from patients.services import store


def fingerprints():
    """Hashes of all that may never change: results, recordings and signed reports."""
    found = {o.pk: json.dumps([o.result, o.provenance]).encode() for o in Outcome.objects.all()}
    found |= {recording.id: recording.file.read() for recording in Recording.objects.all()}
    found |= {signature.id: signature.pdf.read() for signature in Signature.objects.all()}
    return {str(key): hashlib.sha256(content).hexdigest() for key, content in found.items()}


def print_everything():
    """Every model's rows, with the hashes of their files."""
    models = apps.get_models(include_auto_created=True)
    print(json.dumps({model._meta.label_lower: _rows(model) for model in models}))


def _rows(model):
    rows = list(model._base_manager.values())
    for row in rows:
        for field in filter(row.get, store.file_fields(model)):
            with default_storage.open(row[field]) as stored:
                row[field] = hashlib.sha256(stored.read()).hexdigest()
    return sorted(json.dumps(row, default=_as_text, sort_keys=True) for row in rows)


def _as_text(value):
    is_binary = isinstance(value, bytes | memoryview)
    return hashlib.sha256(value).hexdigest() if is_binary else str(value)
