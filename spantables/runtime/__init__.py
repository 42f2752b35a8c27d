"""Running as a program: stopping on a signal, showing progress, and writing outputs atomically."""
