<?xml version="1.0" encoding="UTF-8"?>
<!-- Permits to work, version 2: a builder asks, and the owner promises and then delivers. -->
<visiXML_VISI_Systematics xmlns="http://www.visi.nl/schemas/20160331/DEMO">
  <ProjectType id="Works">
    <namespace>urn:example:permits:2</namespace>
    <description>Permits to work</description>
  </ProjectType>
  <OrganisationType id="Firm"><description>Firm</description></OrganisationType>
  <PersonType id="Staff"><description>Member of staff</description></PersonType>
  <RoleType id="Builder"><description>Builder</description></RoleType>
  <RoleType id="Owner"><description>Owner of the site</description></RoleType>
  <AppendixType id="Drawing">
    <description>Drawing</description>
    <complexElements><ComplexElementTypeRef idref="Sheet"/></complexElements>
  </AppendixType>
  <TransactionType id="Permit">
    <description>Permit to work</description>
    <initiator><RoleTypeRef idref="Builder"/></initiator>
    <executor><RoleTypeRef idref="Owner"/></executor>
  </TransactionType>

  <MessageType id="Ask">
    <description>Permit requested</description>
    <complexElements><ComplexElementTypeRef idref="Job"/></complexElements>
  </MessageType>
  <MessageType id="Promise">
    <description>Permit promised</description>
    <complexElements><ComplexElementTypeRef idref="Job"/></complexElements>
  </MessageType>
  <MessageType id="Deliver">
    <description>Permit delivered</description>
    <complexElements><ComplexElementTypeRef idref="Job"/></complexElements>
  </MessageType>
  <MessageType id="Accept">
    <description>Permit accepted</description>
    <complexElements><ComplexElementTypeRef idref="Job"/></complexElements>
  </MessageType>

  <MessageInTransactionType id="ask">
    <initiatorToExecutor>true</initiatorToExecutor>
    <message><MessageTypeRef idref="Ask"/></message>
    <transaction><TransactionTypeRef idref="Permit"/></transaction>
  </MessageInTransactionType>
  <MessageInTransactionType id="promise">
    <initiatorToExecutor>false</initiatorToExecutor>
    <message><MessageTypeRef idref="Promise"/></message>
    <previous><MessageInTransactionTypeRef idref="ask"/></previous>
    <transaction><TransactionTypeRef idref="Permit"/></transaction>
  </MessageInTransactionType>
  <MessageInTransactionType id="deliver">
    <initiatorToExecutor>false</initiatorToExecutor>
    <message><MessageTypeRef idref="Deliver"/></message>
    <previous><MessageInTransactionTypeRef idref="promise"/></previous>
    <transaction><TransactionTypeRef idref="Permit"/></transaction>
  </MessageInTransactionType>
  <MessageInTransactionType id="accept">
    <initiatorToExecutor>true</initiatorToExecutor>
    <message><MessageTypeRef idref="Accept"/></message>
    <previous><MessageInTransactionTypeRef idref="deliver"/></previous>
    <transaction><TransactionTypeRef idref="Permit"/></transaction>
  </MessageInTransactionType>

  <ComplexElementType id="Job">
    <description>The work to be done</description>
    <simpleElements>
      <SimpleElementTypeRef idref="Subject"/>
      <SimpleElementTypeRef idref="Cost"/>
    </simpleElements>
  </ComplexElementType>
  <ComplexElementType id="Sheet">
    <description>Title block</description>
    <simpleElements><SimpleElementTypeRef idref="SheetNo"/></simpleElements>
  </ComplexElementType>
  <SimpleElementType id="Subject">
    <description>Subject</description>
    <userDefinedType><UserDefinedTypeRef idref="Text"/></userDefinedType>
  </SimpleElementType>
  <SimpleElementType id="Cost">
    <description>Amount in euros</description>
    <userDefinedType><UserDefinedTypeRef idref="Amount"/></userDefinedType>
  </SimpleElementType>
  <SimpleElementType id="SheetNo">
    <description>Sheet number</description>
    <userDefinedType><UserDefinedTypeRef idref="Text"/></userDefinedType>
  </SimpleElementType>
  <UserDefinedType id="Text">
    <description>Text</description>
    <baseType>STRING</baseType>
  </UserDefinedType>
  <UserDefinedType id="Amount">
    <description>Amount</description>
    <baseType>DECIMAL</baseType>
  </UserDefinedType>
</visiXML_VISI_Systematics>
