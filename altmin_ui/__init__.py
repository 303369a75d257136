"""Everything that a person touches: pages, scenes, pictures, player, tables and command line."""
