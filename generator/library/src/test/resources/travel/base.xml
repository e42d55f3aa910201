<Family name="Base" namespace="base" tablespace="pg_default">
  <Enumeration name="Cabin" type="String" size="1" comment="Where one sits">
    <Option code="E" display="Economy"/>
  </Enumeration>
  <Enumeration name="Tier" type="Integer"><Option code="1" display="Gold"/><Option code="2"/></Enumeration>
  <Class name="Airport" table="port">
    <Attribute name="code" type="String" size="3"/>
    <Attribute name="name" type="String" size="10" comment="As on a ticket, with */ and \u000a"/>
    <Key name="Code" primary="true"><Member name="code"/></Key>
    <Key name="Name" primary="false"><Member name="name"/></Key>
  </Class>
  <Class name="Payment" abstract="true" implements="Serializable">
    <Attribute name="amount" type="BigDecimal" size="8" precision="2"/>
    <Method name="describe" type="String" abstract="true"/>
    <Method name="plus" type="BigDecimal" throws="IOException"><Parameter name="cents" type="int"/></Method>
  </Class>
</Family>
