"""The calculation chain, which Excel writes into each file that it saves."""

import openpyxl

from tests.support.books import parts, rewrite


def add_calculation_chain(path):
    """As Excel does when it saves: an entry for each formula. Returns how many."""
    entries = [
        f'<c r="{cell.coordinate}" i="{number}"/>'
        for number, sheet in enumerate(openpyxl.load_workbook(path), 1)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ]
    files, schemas = parts(path), "http://schemas.openxmlformats.org"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.calcChain+xml"
    listed = f'<Override PartName="/xl/calcChain.xml" ContentType="{kind}"/></Types>'
    link = f'<Relationship Id="rId99" Type="{schemas}/officeDocument/2006/relationships/calcChain"'
    links = "xl/_rels/workbook.xml.rels"
    chain = f'<calcChain xmlns="{schemas}/spreadsheetml/2006/main">{"".join(entries)}</calcChain>'
    changed = {
        "xl/calcChain.xml": chain.encode(),
        "[Content_Types].xml": files["[Content_Types].xml"].replace(b"</Types>", listed.encode()),
        links: files[links].replace(
            b"</Relationships>", f'{link} Target="calcChain.xml"/></Relationships>'.encode()
        ),
    }
    rewrite(path, changed)
    return len(entries)
