<?xml version="1.0" encoding="UTF-8"?>
<!-- The project-specific message: who has which role. -->
<visiXML_MessageSchema xmlns="urn:example:permits:1">
  <Works id="quay">
    <name>Quay</name>
    <description>Renewal of the quay</description>
    <startDate>2025-01-01T00:00:00Z</startDate>
    <endDate>2035-01-01T00:00:00Z</endDate>
  </Works>

  <Staff id="builder-person"><userName>builder</userName><name>The builder</name></Staff>
  <Firm id="builder-firm">
    <name>The builder's firm</name>
    <abbreviation>B</abbreviation>
    <contactPerson><StaffRef idref="builder-person"/></contactPerson>
  </Firm>
  <Builder id="builder-role"><name>Builder</name><description>Builder</description></Builder>
  <PersonInRole id="builder">
    <contactPerson><StaffRef idref="builder-person"/></contactPerson>
    <organisation><FirmRef idref="builder-firm"/></organisation>
    <role><BuilderRef idref="builder-role"/></role>
  </PersonInRole>

  <Staff id="owner-person"><userName>owner</userName><name>The owner</name></Staff>
  <Firm id="owner-firm">
    <name>The owner's firm</name>
    <abbreviation>O</abbreviation>
    <contactPerson><StaffRef idref="owner-person"/></contactPerson>
  </Firm>
  <Owner id="owner-role"><name>Owner</name><description>Owner</description></Owner>
  <PersonInRole id="owner">
    <contactPerson><StaffRef idref="owner-person"/></contactPerson>
    <organisation><FirmRef idref="owner-firm"/></organisation>
    <role><OwnerRef idref="owner-role"/></role>
  </PersonInRole>
</visiXML_MessageSchema>
