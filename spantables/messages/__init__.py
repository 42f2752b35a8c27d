"""Errors and warnings as data: a place, a template in each language, and its fields.

A message is worded only when it is shown, by the `Voice` of a language and a front end.
"""

from spantables.messages.fields import Amount, File, Flag, Key, Listed, Setting, Unit
from spantables.messages.message import Message, Place, as_message, message_of
from spantables.messages.voice import Voice

__all__ = [
    "Amount",
    "File",
    "Flag",
    "Key",
    "Listed",
    "Message",
    "Place",
    "Setting",
    "Unit",
    "Voice",
    "as_message",
    "message_of",
]
