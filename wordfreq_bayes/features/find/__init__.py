"""`find`: one word or phrase, its rate, and its lines."""
