"""The overview, the search box, and the commands that install and run the console."""
