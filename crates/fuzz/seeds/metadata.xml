<RETS ReplyCode="0">
<METADATA-CLASS Resource="Property"><COLUMNS>	ClassName	VisibleName	</COLUMNS><DATA>	RES	Residential	</DATA></METADATA-CLASS>
<METADATA-TABLE Resource="Property" Class="RES">
<COLUMNS>	SystemName	DataType	Interpretation	LookupName	</COLUMNS>
<DATA>	Beds	Int			</DATA><DATA>	Ends	Date			</DATA><DATA>	Status	Character	Lookup	S	</DATA>
</METADATA-TABLE>
<METADATA-LOOKUP_TYPE Resource="Property" Lookup="S">
<COLUMNS>	LongValue	Value	</COLUMNS><DATA>	Coming Soon	ComingSoon	</DATA>
</METADATA-LOOKUP_TYPE>
<METADATA-VALIDATION_EXPRESSION Resource="Property">
<COLUMNS>	ValidationExpressionID	ValidationExpressionType	Value	</COLUMNS>
<DATA>	Few	REJECT	.ENTRY.&lt;2 .AND. Beds &gt; 0	</DATA>
<DATA>	Rooms	SET	Rooms=Beds + 2	</DATA>
</METADATA-VALIDATION_EXPRESSION>
<METADATA-UPDATE_TYPE Resource="Property" Class="RES" Update="Add">
<COLUMNS>	SystemName	Sequence	ValidationExpressionID	</COLUMNS><DATA>	Beds	1	Few, Rooms	</DATA>
</METADATA-UPDATE_TYPE>
<METADATA-UPDATE_TYPE Resource="Property" Class="LND" Update="Change">
<COLUMNS>	SystemName	Sequence	ValidationExpressionID	</COLUMNS><DATA>	Acres	1	Few	</DATA>
</METADATA-UPDATE_TYPE>
</RETS>
