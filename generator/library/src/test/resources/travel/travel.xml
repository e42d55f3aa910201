<Family name="Travel" namespace="travel" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
        xsi:noNamespaceSchemaLocation="sluice-model.xsd">
  <Include file="base.xml"/>
  <Include file="people.xml"/>
  <Enumeration name="Cabin">
    <Option code="E" display="Touriste"/>
    <Option code="B" display="Business"/>
  </Enumeration>
  <Class name="Airport" table="airport">
    <Attribute name="name" size="40"/>
    <Key name="Name" disabled="true"/>
  </Class>
  <Class name="Flight" comment="One departure">
    <Attribute name="number" type="String" size="8"/>
    <Attribute name="landed" type="Instant" mandatory="false"/>
    <Attribute name="gate" type="String" mandatory="false"/>
    <Attribute name="meals" type="List&lt;String>" mandatory="false"/>
    <Attribute name="remark" type="String" persistent="false"/>
    <Key name="FlightNumber" primary="false"><Member name="number"/></Key>
  </Class>
  <Class name="Seat">
    <Attribute name="row" type="int"/>
    <Attribute name="cabin" type="Cabin"/>
    <Key name="Place" primary="true"><Member name="flight"/><Member name="row"/></Key>
  </Class>
  <Class name="Plan"><Attribute name="number" type="long"/><Attribute name="map" type="byte[]"/></Class>
  <Class name="Payment" implements="Cloneable">
    <Method name="plus" throws="InterruptedException" deprecated="Add it yourself."/>
  </Class>
  <Class name="Cash" extends="Payment"/>
  <Class name="Card" extends="Payment" discriminator="plastic">
    <Attribute name="digits" type="String" size="4"/>
    <Method name="describe" type="String"/>
  </Class>
  <Class name="GiftCard" extends="Card"><Attribute name="expires" type="LocalDate"/></Class>
  <Relationship name="FlightSeats">
    <Reference name="seats" toObject="Seat" multiplicity="0..*" owned="true" navigable="true"/>
    <Reference name="flight" toObject="Flight" multiplicity="1"/>
  </Relationship>
  <Relationship name="Departures">
    <Reference name="origin" toObject="Airport" multiplicity="1"/>
    <Reference name="departures" toObject="Flight" multiplicity="0..*"/>
  </Relationship>
  <Relationship name="FlightPlan">
    <Reference name="plan" toObject="Plan" multiplicity="0..1" owned="true"/>
    <Reference name="flight" toObject="Flight" multiplicity="1" key="FlightNumber" navigable="false"/>
  </Relationship>
  <Relationship name="Takings">
    <Reference name="payments" toObject="Payment" multiplicity="0..*" owned="true" navigable="true"/>
    <Reference name="flight" toObject="Flight" multiplicity="0..1" navigable="false"/>
  </Relationship>
  <Relationship name="CardHolder">
    <Reference name="holder" toObject="Passenger" multiplicity="0..1"/>
    <Reference name="cards" toObject="Card" multiplicity="0..*"/>
  </Relationship>
  <Relationship name="Booking">
    <Reference name="passengers" toObject="Passenger" multiplicity="0..*" navigable="true"/>
    <Reference name="flights" toObject="Flight" multiplicity="0..*"/>
  </Relationship>
  <XMLSchema name="Timetable">
    <Element asMember="hub" class="Airport" checkDb="true"/>
    <Element asMember="flight" class="Flight" collection="true" key="FlightNumber" attributes="*, -landed"
             failIfNotLoaded="+, seats" coerceToNotSet="true" checkDb="true">
      <Element asMember="origin" keyOnly="true"/>
      <Element asMember="seats" checkDb="true"/>
      <Element asMember="plan" flatten="true" key=""/>
      <Element asMember="passengers" key="Email" checkDb="true"/>
      <Element asMember="payments" key="">
        <Element asMember="Card.holder" key="Email" keyOnly="true"/>
      </Element>
    </Element>
  </XMLSchema>
  <XMLSchema name="Ledger">
    <Element asMember="payment" class="Cash, !Card" collection="true" attributes="+"/>
  </XMLSchema>
</Family>
