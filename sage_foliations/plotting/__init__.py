"""Drawing code. It takes plain data and returns Sage graphics."""
