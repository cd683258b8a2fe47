//! Tables, as CSV and as workbooks.

use std::io::{Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

/// A workbook whose first sheet, `Data`, has this XML for its rows. Its style 1 is a date, and it has a second sheet.
pub fn workbook(rows: &[u8]) -> Vec<u8> {
    const RELATIONSHIP: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATIONSHIP}/{kind}" Target="{target}"/>"#)
    };
    let links = |links: &[String]| format!("<Relationships>{}</Relationships>", links.concat()).into_bytes();
    let sheet = |rows: &[u8]| [b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat();
    let sheets = r#"<sheet name="Data" sheetId="1" r:id="a"/><sheet name="Notes" sheetId="2" r:id="b"/>"#;
    let parts = [
        ("_rels/.rels", links(&[link("w", "officeDocument", "xl/workbook.xml")])),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{RELATIONSHIP}"><sheets>{sheets}</sheets></workbook>"#)
                .into_bytes(),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            links(&[link("a", "worksheet", "worksheets/a.xml"), link("b", "worksheet", "worksheets/b.xml")]),
        ),
        (
            "xl/styles.xml",
            br#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#.to_vec(),
        ),
        ("xl/sharedStrings.xml", b"<sst><si><t>a</t></si></sst>".to_vec()),
        ("xl/worksheets/a.xml", sheet(rows)),
        ("xl/worksheets/b.xml", sheet(b"")),
    ];
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
            .unwrap();
        archive.write_all(&content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The XML of a row of texts.
pub fn text_row(cells: &[impl AsRef<str>]) -> String {
    let cell = |text: &str| {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        format!(r#"<c t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>"#)
    };
    format!("<row>{}</row>", cells.iter().map(|text| cell(text.as_ref())).collect::<String>())
}

/// Reads the bytes as rules and as records.
pub fn table(bytes: &[u8]) {
    crate::file(bytes);
    crate::feed(bytes);
}

/// The same, with the bytes also as the rows of a sheet, since damage to an archive seldom gets past its checksums.
pub fn sheet(bytes: &[u8]) {
    table(&if bytes.starts_with(b"PK") { bytes.to_vec() } else { workbook(bytes) });
}
