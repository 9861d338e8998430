"""The columns that survey tools add about the response itself."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple


class _Tool(NamedTuple):
    """Patterns on names without case or punctuation: those that prove the tool, and the others.

    Names such as "status" and "duration" are bookkeeping only beside the tool's own.
    """

    name: str
    proof: str
    others: str
    n_proofs: int = 2


_TOOLS = [
    _Tool(
        "Qualtrics",
        "durationinseconds|recordeddate|distributionchannel|response(set|id)"
        "|recipient(last|first)name",
        "(start|end)date|status|responsetype|ipaddress|progress|finished|recipientemail"
        "|external(data)?reference|location(latitude|longitude|accuracy)|userlanguage|name"
        "|emailaddress|q(recaptcha|relevantid|ballotbox|totalduration|url|language|chl|terminate).*"
        "|.+(firstclick|lastclick|pagesubmit|clickcount)|q\\d+(browser|version|operatingsystem|resolution)",
    ),
    _Tool(
        "SurveyMonkey",
        "collectorid",
        "respondentid|(start|end)date|(ip|email)address|(first|last)name|customdata\\d*",
        n_proofs=1,
    ),
    _Tool(
        "LimeSurvey",
        "submitdate|lastpage|startlanguage",
        "id|responseid|datesubmitted|seed|token|accesscode|startdate|datestarted|datestamp"
        "|datelastaction|ipaddr(ess)?|refurl|referrerurl|interviewtime|totaltime"
        "|(group|question)time.+|(g\\d+)?q\\d+time",
    ),
    _Tool(
        "REDCap",
        "redcap(eventname|repeatinstrument|repeatinstance|surveyidentifier|dataaccessgroup)",
        "(record|participant|study)id|.*complete\\d*|.+timestamp\\d*|surveyidentifier|eventname"
        "|repeat(instrument|instance)|dataaccessgroup",
        n_proofs=1,
    ),
    _Tool(
        "Kobo",
        "submissiontime|validationstatus|submittedby",
        "start|end|today|deviceid|username|phonenumber|simserial|subscriberid|audit(url)?"
        "|(meta)?(instanceid|instancename|rootuuid|deprecatedid)",
    ),
]
_TIMESTAMPS = {"timestamp", "horodateur", "zeitstempel", "marcatemporal", "tijdstempel"}
_IDENTIFIERS = {"respondentid", "responseid", "recordid"}


def squashed(name: Any) -> str:
    """Reduce a name to its lower-case letters and digits."""
    return re.sub(r"[\W_]+", "", str(name).casefold())


def bookkeeping(names: Sequence[Any], several_headers: bool = False) -> dict[Any, str]:
    """Give each bookkeeping column the reason to leave it out."""
    keys = {name: squashed(name) for name in names}
    present = set(keys.values())
    proven = {
        "Qualtrics": "responseid" in present
        and (several_headers or {"progress", "finished"} <= present),
        "SurveyMonkey": "respondentid" in present and (several_headers or "ipaddress" in present),
        "REDCap": "recordid" in present
        and any(re.fullmatch(r".*complete\d*", key) for key in present),
        "Kobo": "_uuid" in keys,
    }
    found = {name: "a survey tool" for name, key in keys.items() if key in _IDENTIFIERS}
    for tool in _TOOLS:
        n_proofs = sum(bool(re.fullmatch(tool.proof, key)) for key in present)
        if not proven.get(tool.name) and n_proofs < tool.n_proofs:
            continue
        for name, key in keys.items():
            own = tool.name == "Kobo" and str(name).startswith("_")
            if own or re.fullmatch(f"{tool.proof}|{tool.others}", key):
                found[name] = tool.name
    if names and keys[names[0]] in _TIMESTAMPS and any(" " in str(name) for name in names):
        own_columns = [
            names[0],
            *(n for n in names[1:3] if keys[n] in ("emailaddress", "username")),
        ]
        found |= dict.fromkeys(own_columns, "Google Forms")
    return {name: f"bookkeeping of {found[name]}" for name in names if name in found}
