"""What the user has typed, with undo. It knows nothing of Qt, and widgets only show it.

A `draft.Draft` holds text, valid or not. `ssgui.jobs.building` turns one into an `sscore.Analysis`.
"""
