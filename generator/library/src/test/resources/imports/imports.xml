<Family name="Imports" namespace="imports">
  <Class name="Flight">
    <Attribute name="number" type="String"/>
    <Attribute name="gate" type="int"/>
    <Key name="Number"><Member name="number"/></Key>
  </Class>
  <Class name="Seat">
    <Attribute name="label" type="String"/>
    <Attribute name="guest" type="String" mandatory="false"/>
  </Class>
  <Class name="Plan">
    <Attribute name="title" type="String"/>
    <Attribute name="note" type="String" mandatory="false"/>
  </Class>
  <Class name="Pilot">
    <Attribute name="name" type="String"/>
    <Attribute name="phone" type="String" mandatory="false"/>
  </Class>
  <Relationship name="Seating">
    <Reference name="seats" toObject="Seat" multiplicity="0..*" owned="true" navigable="true"/>
    <Reference name="flight" toObject="Flight" multiplicity="1"/>
  </Relationship>
  <Relationship name="Planning">
    <Reference name="plan" toObject="Plan" multiplicity="0..1" owned="true"/>
    <Reference name="flight" toObject="Flight" multiplicity="1" key="Number" navigable="false"/>
  </Relationship>
  <Relationship name="Flying">
    <Reference name="pilot" toObject="Pilot" multiplicity="0..1"/>
    <Reference name="flights" toObject="Flight" multiplicity="0..*"/>
  </Relationship>
  <XMLSchema name="Part">
    <Element asMember="flight" class="Flight" collection="true" key="Number" attributes="number" checkDb="true">
      <Element asMember="seats" attributes="label"/>
      <Element asMember="plan" attributes="title" key=""/>
    </Element>
  </XMLSchema>
  <XMLSchema name="Crew">
    <Element asMember="flight" class="Flight" collection="true" key="Number" attributes="number" checkDb="true">
      <Element asMember="pilot" attributes="name"/>
    </Element>
  </XMLSchema>
  <XMLSchema name="Keyless">
    <Element asMember="flight" class="Flight" collection="true" key="Number" attributes="number" checkDb="true">
      <Element asMember="seats" attributes="label" key=""/>
    </Element>
  </XMLSchema>
  <XMLSchema name="Loose">
    <Element asMember="flight" class="Flight" collection="true" key="Number" failIfNotLoaded="number" checkDb="true">
      <Element asMember="seats" checkDb="true"/>
    </Element>
  </XMLSchema>
</Family>
