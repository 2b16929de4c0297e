"""The clinic's records, one module an area."""

from patients.models.accounts import Role, User
from patients.models.analyses import Analysis, Outcome, Signature, Status
from patients.models.audit import Action, AuditEntry
from patients.models.devices import DeviceProfile
from patients.models.files import LooseFile
from patients.models.follow_up import DetectableChanges, Intervention, Progress
from patients.models.inspections import Inspection, Trace
from patients.models.integrations import Receipt, Token
from patients.models.lab import Batch, LabReference, RuleFile, RuleUse
from patients.models.records import Clock, Patient, Recording, ReviewStatus, Session, Sex
from patients.models.studies import Rater, Rating, Stage, Study, StudyWalk

__all__ = [
    "Action",
    "Analysis",
    "AuditEntry",
    "Batch",
    "Clock",
    "DetectableChanges",
    "DeviceProfile",
    "Inspection",
    "Intervention",
    "LabReference",
    "LooseFile",
    "Outcome",
    "Patient",
    "Progress",
    "Rater",
    "Rating",
    "Receipt",
    "Recording",
    "ReviewStatus",
    "Role",
    "RuleFile",
    "RuleUse",
    "Session",
    "Sex",
    "Signature",
    "Stage",
    "Status",
    "Study",
    "StudyWalk",
    "Token",
    "Trace",
    "User",
]
