<Family name="People">
  <Include file="base.xml"/>
  <Class name="Passenger" existing="travel.Scenario.Traveller">
    <Attribute name="email" type="String" size="40" column="mail"/>
    <Attribute name="tier" type="Tier" mandatory="false"/>
    <Key name="Email" primary="false"><Member name="email"/></Key>
  </Class>
</Family>
