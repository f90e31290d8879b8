"""Tables and charts described once, and a writer for each of HTML, PowerPoint and Excel."""
