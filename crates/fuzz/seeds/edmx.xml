<e:Edmx xmlns:e="e"><e:DataServices><Schema Namespace="n">
<EntityType Name="Member"><Property Name="Mail" Type="Edm.String"/></EntityType>
<EntityType Name="Property"><Property Name="Beds" Type="Edm.Int64"/><Property Name="Ends" Type="Edm.Date"/>
<Property Name="Status" Type="n.Status"/></EntityType>
<EnumType Name="Status"><Member Name="ComingSoon"><Annotation Term="R.StandardName" String="Coming Soon"/></Member></EnumType>
</Schema></e:DataServices></e:Edmx>
