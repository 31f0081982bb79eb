"""The former name of `sscore.families.custom.typed`."""

from sscore.families.custom.typed import TypedFamily as TypedFamily
