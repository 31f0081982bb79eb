"""Values to put on a drawing: A- and B-basis values, and the comparison of suppliers or lots."""
