"""The mathematics. Stresses are in MPa, lengths in mm, effective sizes in cm² or cm³."""
