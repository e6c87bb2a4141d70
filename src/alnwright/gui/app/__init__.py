"""What belongs to the whole application: starting Qt, settings and the palette."""
