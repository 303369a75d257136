from altmin_ui.widgets.frame import frame

frame("", "AltMin Lab", "x")
