"""Long work, done by a worker outside the web request, and the files that it reads and makes."""
