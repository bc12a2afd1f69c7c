"""Text under an export's table. It may say that the export was cut short."""

import re

from ..answers import IGNORE
from ..table import Table
from ..text import plain, quoted, text_of
from ..titles import unit_in_title
from ..vocabulary import Words

_CUT_SHORT = Words("omitted truncated exceeded exceeds limit limited maximum incomplete more first only")
_HARMLESS = re.compile(
    r"[*(#]|(notes?|remarks?|source|legend|applied filters|no filters|filters?|selection|page|seite|end of|"
    r"(prepared|approved|checked|printed|generated|created|exported|updated|run)( by| on| at|:| [0-9])|"
    r"confidential|report|user|all (figures|quantities|values))\b|備註|备注|注|製表|制表"
)
_COUNT = re.compile(
    r"\D*?([0-9][0-9,.]*) ?(rows?|records?|lines?|items?|lots?)\b\D*|(rows?|records?|count)\W+([0-9,]+)"
)


def ask_about_footnotes(table: Table) -> None:
    last = max([table.header.row, *table.rows, *table.unseen])
    for line in table.asides:
        text = plain(line.value)
        if line.row <= last or not any(map(str.isalpha, text)) or _is_understood(table, text):
            continue
        subject = f"Under the table: {re.sub('[0-9]+', '#', text_of(line.value))}"  # Its date changes every day.
        message = f'"{text_of(line.value)}" stands under the table. It may say that the export was cut short.'
        table.report.ask(
            line, quoted(subject).strip('"'), message, [IGNORE], None if _CUT_SHORT.are_in(text) else IGNORE
        )


def _is_understood(table: Table, text: str) -> bool:
    if _CUT_SHORT.are_in(text) and not text.startswith("applied filters"):
        return False
    if count := _COUNT.fullmatch(text):
        return int(re.sub(r"\D", "", count[1] or count[4])) == len(table.rows) + len(table.unseen)
    return bool(_HARMLESS.match(text) or unit_in_title(text))
