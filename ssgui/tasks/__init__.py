"""Background work. A `task.Task` sends a job to a process (`workers`), in which `worker` runs it.

Processes and not threads: an import or a figure holds Python's lock long enough to freeze a window, and
only a process can be stopped whatever it is doing.
"""
