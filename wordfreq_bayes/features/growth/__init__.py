"""`growth`: how a vocabulary has grown, and how many new words more text would bring."""
