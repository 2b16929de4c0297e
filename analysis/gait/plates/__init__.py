"""Force plates and treadmill belts to each foot's vertical force."""

from analysis.gait.plates.steps import assign

__all__ = ["assign"]
