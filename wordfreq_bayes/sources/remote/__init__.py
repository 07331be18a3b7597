"""What is downloaded and kept: Gutenberg's books and catalogue, and the five novels."""
