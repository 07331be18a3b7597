"""Every sentence that draws a conclusion or gives a warning."""
