"""The former name of `sscore.families.custom.formula`."""

from sscore.families.custom.formula import Node as Node
from sscore.families.custom.formula import names_in as names_in
