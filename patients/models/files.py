from django.db import models
from django.utils import timezone


class LooseFile(models.Model):
    """A stored file that no record may own: one being uploaded, or one being erased.

    Only files noted here are ever deleted. Deleting whatever the database does not know would
    empty the store on the day that someone points the server at the wrong database.
    """

    name = models.CharField(max_length=100, primary_key=True)
    since = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name
