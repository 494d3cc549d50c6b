"""The drawing of the web, and the gestures that edit it."""
