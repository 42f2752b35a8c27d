"""What a deck's file may say of each sheet, by subject."""

from spantables.messages import Key, Message


def only_together(first: str, second: str) -> Message:
    return Message(
        "{first} and {second} go together; give both or neither",
        "{first} e {second} andam juntos; informe os dois ou nenhum",
        first=Key(first),
        second=Key(second),
    )
