"""Words that stand where a unit would, and are none that a table may use. The user is asked about them."""

import re
from collections.abc import Iterable

from spantables.messages import Listed, Message

_LONGEST = 300
_SAID = re.compile(
    r"[(\[]\s*(?P<bracketed>[^\W\d][^()\[\]\s]{0,20})\s*[)\]]"
    r"|(?:\bin|\bem|,|:)\s+(?P<plain>[^\W\d][\w/²^]{0,20}(?: (?:per|por) \w+(?: \w+)?)?)",
    re.IGNORECASE,
)
OF_A_LOAD = re.compile(
    r"(?:[kM]?N|daN|kgf?|tf?|lb[fs]?|kips?|g)(?:/[^\W\d]+\^?[²2]?)?(?<!\b\w)|[MG]Pa|psi|ksi|plf|klf|bar|atm"
    r"|\w+ (?:per|por) (?:sq|linear|met|cent|p[eé]|f[oe]{2}t|m\b).*"
    r"|ton(?:ne|elada)?s?|(?:k|qu)ilo\w*|newtons?|pounds?|libras?",
    re.IGNORECASE,
)
OF_A_LENGTH = re.compile(r"yds?|yards?|jardas?|p[eé]s|pol(?:egadas?)?|dm|km|mils?|µm", re.IGNORECASE)
_A_MATERIAL = re.compile(r"concret|\bf_?(?:ck|c|y)|steel grade|\ba[cç]o\b|mesh|\btela|strength|resist", re.I)
_A_PLURAL = re.compile(
    r"(?!simples|inches|\w*met(?:re|er|ro)s|\w*(?:ous|ss|spans|v[aã]os|loads|ad[ao]s|veis|res)$)[a-zà-ú]{3,}s"
)


def refuse_unknown(texts: Iterable[str], subject: str, units: re.Pattern[str], known: Iterable[str]) -> None:
    """For texts in which no known unit was found. Raises ValueError if one gives that subject another."""
    for text in texts:
        for clause in re.split(r";|(?<=\w{4})\.\s", text[:_LONGEST]):
            if not (named := re.search(subject, clause, re.IGNORECASE)):
                continue
            for found in _SAID.finditer(_A_MATERIAL.split(clause[named.end() :])[0]):
                word = found["bracketed"] or found["plain"]
                if units.fullmatch(word) or _A_PLURAL.fullmatch(found["bracketed"] or ""):
                    raise ValueError(
                        Message(
                            "'{word}' in '{text}' is not a unit that is known here. Give the values in one "
                            "of: {known}.",
                            "'{word}' em '{text}' não é uma unidade conhecida aqui. Informe os valores em "
                            "uma destas: {known}.",
                            word=word,
                            text=clause.strip()[:80],
                            known=Listed(known),
                        )
                    )
