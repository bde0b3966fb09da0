"""From measurements to a reliability with a confidence bound."""
