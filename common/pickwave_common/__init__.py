"""The nouns that every part of Pickwave shares. Internal: import `pickwave` instead."""
