"""Names for what a copy lacks, and the differences that are no loss.

Nothing here finds a loss. A difference that is on neither list is reported under its name in the file.
"""

import re

# Links to parts that Excel works out again, or that only describe the file.
NO_CONTENT_KINDS = {"calcChain", "extended-properties", "thumbnail", "volatileDependencies", "binaryIndex"}

_NO_CONTENT = (
    # Marks of the program that saved the file, and of its revisions.
    r"@(Ignorable|uid|dyDescent|knownFonts|count|uniqueCount|space)$",
    r"^workbook/(fileVersion|revisionPtr|fileRecoveryPr|AlternateContent/Choice(@Requires|/absPath))",
    r"^workbook/workbookPr@(defaultThemeVersion|showObjects|dateCompatibility|checkCompatibility|autoCompress)",
    r"^workbook/extLst/ext/(workbookPr|calcFeatures|extCalcPr|ArchID|version)",
    r"^coreProperties/(modified|created|lastPrinted)",
    r"/ext@uri$",
    # Windows, selections, and the green corners that were dismissed.
    r"^workbook/bookViews",
    r"/sheetView(@tabSelected|/selection)",
    r"^worksheet/(dimension|ignoredErrors)",
    r"phoneticPr",
    # Numbers by which one part refers to another, and which are dealt anew.
    r"@(sheetId|pid|numFmtId|fontId|fillId|borderId|xfId|dxfId)$",
    r"^(table@id|worksheet/cols/col@style|worksheet/hyperlinks/hyperlink@ref)$",
    # What follows from the rest, or is only a program's default written out.
    r"^workbook/calcPr@calcId",
    r"^worksheet/sheetFormatPr@outlineLevel",
    r"^worksheet/(headerFooter|sheetPr)[^@]*@(val|enableFormatConditionsCalculation)$",
    r"^\w+(/\w+)?@val$",  # An empty list
    r"^styleSheet/.*(border/\w+|border|alignment|protection|patternFill|dxf|font)@val$",
    r"^styleSheet/(cellStyleXfs|cellXfs)/xf(@apply|/protection@locked)",
    r"^styleSheet/.*/u@val",
    r"^styleSheet/(colors/mruColors|extLst/ext/(slicerStyles|timelineStyles)@default)",
    r"^styleSheet/numFmts",  # Those in use are kept, under a built-in number where there is one.
    # Every text is moved into its sheet. Mixed formatting is known by its runs, and named once.
    r"^cells/(c@t|v|is|t|row|c|f@(t|aca|ca))$",
    r"^text/(sst|si|t)(@|$)",
    r"^(text|cells)/(r|rFont|sz|color|family|scheme|charset|b|i|u|strike|vertAlign)(@|$)",
    # A form control is saved twice, and lives on in the legacy drawing.
    r"^worksheet/(AlternateContent(/Choice)?@|(AlternateContent/Choice/)?controls)",
)
_EXCUSED = re.compile("|".join(_NO_CONTENT))

_NAMES = {
    "sparkline": "sparklines",
    "ext/dataValidations": "drop-down lists that draw on other sheets",
    "ext/conditionalFormattings|cfRule/extLst": "newer conditional formats",
    "(?i:slicer)": "slicers",
    "(?i:timeline)": "timelines",
    "oleObject|^package$": "embedded objects",
    "protectedRange": "editable ranges",
    "headerFooter": "headers and footers",
    "customSheetView|customWorkbookView|namedSheetView": "custom views",
    "c@cm": "spilling of formulas (they become fixed arrays)",
    "c@vm|^rdRich|^richValue": "pictures and linked data in cells",
    "^sheetMetadata$": "data on spilling formulas and on pictures in cells",
    "(?i:featurePropertyBag)|xfComplement": "checkboxes in cells",
    "^(text|cells)/rPh": "phonetic guides",
    "^(text|cells)/rPr$": "mixed formatting within a cell's text",
    "^control$": "ActiveX controls",
    "^(ctrlProp|vmlDrawing)$": "buttons and other form controls",
    "^queryTable$": "query links",
    "^connections$": "data connections and queries",
    "^powerPivotData$|dataModel": "data model",
    "^origin$": "digital signature",
    "^(vbaProject|extensibility)$": "macros, buttons and ribbon (an .xlsx file cannot hold them)",
    "^printerSettings$": "printer settings",
    "^hyperlink$": "links",
    "^image$": "pictures",
    "^(comments|threadedComment)$": "notes and comments",
    "definedName": "named ranges",
    "fileSharing": "password to modify, or advice to open read-only",
}


def is_excused(path: str) -> bool:
    return bool(_EXCUSED.search(path))


def name_of(path: str) -> str:
    """`path` is that of a fact, or the kind of a link."""
    for pattern, name in _NAMES.items():
        if re.search(pattern, path):
            return name
    element, _, attribute = path.partition("@")
    steps = [step for step in element.split("/") if step not in ("extLst", "ext", "AlternateContent", "Choice")]
    if len(steps) > 1:
        return f'feature "{steps[1]}"'
    return f'feature "{attribute or element}"'
