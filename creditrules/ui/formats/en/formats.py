DATE_FORMAT = SHORT_DATE_FORMAT = "j M Y"
TIME_FORMAT = "H:i"
DATETIME_FORMAT = SHORT_DATETIME_FORMAT = "j M Y, H:i"
# No day/month order is guessed.
DATE_INPUT_FORMATS = ["%Y-%m-%d", "%d.%m.%Y"]
