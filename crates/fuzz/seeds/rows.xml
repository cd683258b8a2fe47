<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="inlineStr"><is><t>b.a</t></is></c></row>
<row r="2"><c r="A2" s="1"><v>45356.5</v></c><c r="B2" t="b"><v>1</v></c></row>
<row r="4"><c r="A4"><f>1+1</f><v>2</v></c><c r="B4" t="e"><v>#N/A</v></c></row>
