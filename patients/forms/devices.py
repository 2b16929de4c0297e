from django import forms

from patients.services.lab.devices import LONGEST_NAME


class RenameForm(forms.Form):
    name = forms.CharField(max_length=LONGEST_NAME)
