// The generated names of <expressdb/schemas/iso29481_3.hpp>, for bundled_test.cpp.
ITEM(Phase, inception, 0)
ITEM(Phase, brief, 1)
ITEM(Phase, design, 2)
ITEM(Phase, production, 3)
ITEM(Phase, maintenance, 4)
ITEM(Phase, demolition, 5)
ITEM(RegionType, continent, 0)
ITEM(RegionType, country, 1)
ITEM(RegionType, usr, 2)
ITEM(XmlNodeKind, document, 0)
ITEM(XmlNodeKind, element, 1)
ITEM(XmlNodeKind, attribute, 2)
ITEM(XmlNodeKind, characters, 3)
ITEM(XmlNodeKind, comment, 4)
ITEM(XmlNodeKind, instruction, 5)
DEFINED(Guid, std::string)
DEFINED(DocumentStatus, std::string)
DEFINED(DateTime, std::string)
DEFINED(CalendarYear, std::string)
DEFINED(LanguageCode, std::string)

ENTITY(IdmElement, "IdmElement")
  OPTIONAL("as_written", as_written, set_as_written, unset_as_written, XmlNode)
END_ENTITY

ENTITY(XmlNode, "XmlNode")
  REQUIRED("kind", kind, set_kind, XmlNodeKind)
  OPTIONAL("name", name, set_name, unset_name, std::string)
  OPTIONAL("text", text, set_text, unset_text, std::string)
  OPTIONAL("holds", holds, set_holds, unset_holds, std::string)
  REQUIRED("nodes", nodes, set_nodes, std::vector<XmlNode>)
END_ENTITY

ENTITY(Component, "Component")
  SUPERTYPE(IdmElement)
  REQUIRED("spec_id", spec_id, set_spec_id, SpecId)
  REQUIRED("authoring", authoring, set_authoring, Authoring)
  DERIVED(title, std::string)
END_ENTITY

ENTITY(Idm, "Idm")
  SUPERTYPE(Component)
  REQUIRED("use_case", use_case, set_use_case, UseCase)
  REQUIRED("context_maps", context_maps, set_context_maps, std::vector<BusinessContextMap>)
  REQUIRED("requirements", requirements, set_requirements, std::vector<ExchangeRequirement>)
  REQUIRED("sub_idms", sub_idms, set_sub_idms, std::vector<Idm>)
  INVERSE("parent", parent, std::vector<Idm>)
END_ENTITY

ENTITY(SpecId, "SpecId")
  SUPERTYPE(IdmElement)
  REQUIRED("guid", guid, set_guid, std::string)
  REQUIRED("short_title", short_title, set_short_title, std::string)
  OPTIONAL("local_short_title", local_short_title, set_local_short_title, unset_local_short_title, std::string)
  REQUIRED("full_title", full_title, set_full_title, std::string)
  OPTIONAL("sub_title", sub_title, set_sub_title, unset_sub_title, std::string)
  REQUIRED("idm_code", idm_code, set_idm_code, std::string)
  OPTIONAL("local_code", local_code, set_local_code, unset_local_code, std::string)
  REQUIRED("document_status", document_status, set_document_status, std::string)
  OPTIONAL("local_document_status", local_document_status, set_local_document_status, unset_local_document_status, std::string)
  OPTIONAL("version", version, set_version, unset_version, std::string)
  INVERSE("identifies", identifies, Component)
END_ENTITY

ENTITY(Authoring, "Authoring")
  SUPERTYPE(IdmElement)
  REQUIRED("copyright", copyright, set_copyright, std::string)
  REQUIRED("change_logs", change_logs, set_change_logs, std::vector<ChangeLog>)
  REQUIRED("authors", authors, set_authors, std::vector<Author>)
  REQUIRED("committees", committees, set_committees, std::vector<Committee>)
  OPTIONAL("publisher", publisher, set_publisher, unset_publisher, Publisher)
END_ENTITY

ENTITY(ChangeLog, "ChangeLog")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("change_date_time", change_date_time, set_change_date_time, std::string)
  REQUIRED("change_summary", change_summary, set_change_summary, std::string)
  REQUIRED("changed_by", changed_by, set_changed_by, Author)
  REQUIRED("changes", changes, set_changes, std::vector<Change>)
  INVERSE("owner", owner, Authoring)
END_ENTITY

ENTITY(Change, "Change")
  SUPERTYPE(IdmElement)
  REQUIRED("changed_element", changed_element, set_changed_element, std::string)
  REQUIRED("changed_from", changed_from, set_changed_from, std::string)
END_ENTITY

ENTITY(Author, "Author")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("persons", persons, set_persons, std::vector<Person>)
  REQUIRED("organizations", organizations, set_organizations, std::vector<Organization>)
  INVERSE("owner", owner, Authoring)
END_ENTITY

ENTITY(Person, "Person")
  SUPERTYPE(IdmElement)
  REQUIRED("first_name", first_name, set_first_name, std::string)
  OPTIONAL("middle_name", middle_name, set_middle_name, unset_middle_name, std::string)
  OPTIONAL("last_name", last_name, set_last_name, unset_last_name, std::string)
  OPTIONAL("email_address", email_address, set_email_address, unset_email_address, std::string)
  OPTIONAL("affiliation", affiliation, set_affiliation, unset_affiliation, std::string)
END_ENTITY

ENTITY(Organization, "Organization")
  SUPERTYPE(IdmElement)
  REQUIRED("name", name, set_name, std::string)
  DERIVED(owner, Authoring)
  INVERSE("as_author", as_author, Author)
END_ENTITY

ENTITY(Committee, "Committee")
  SUPERTYPE(IdmElement)
  REQUIRED("name", name, set_name, std::string)
  REQUIRED("members", members, set_members, std::vector<Author>)
  REQUIRED("leaders", leaders, set_leaders, std::vector<Author>)
  INVERSE("owner", owner, Authoring)
END_ENTITY

ENTITY(Publisher, "Publisher")
  SUPERTYPE(IdmElement)
  REQUIRED("name", name, set_name, std::string)
  OPTIONAL("location", location, set_location, unset_location, std::string)
END_ENTITY

ENTITY(UseCase, "UseCase")
  SUPERTYPE(Component)
  REQUIRED("summary", summary, set_summary, std::vector<Description>)
  REQUIRED("aim_and_scope", aim_and_scope, set_aim_and_scope, std::vector<Description>)
  REQUIRED("language", language, set_language, std::string)
  REQUIRED("uses", uses, set_uses, std::vector<InformationUse>)
  REQUIRED("regions", regions, set_regions, std::vector<Region>)
  REQUIRED("standard_phases", standard_phases, set_standard_phases, std::vector<StandardProjectPhase>)
  REQUIRED("local_phases", local_phases, set_local_phases, std::vector<LocalProjectPhase>)
  REQUIRED("construction_entities", construction_entities, set_construction_entities, std::vector<ConstructionEntity>)
  REQUIRED("business_rules", business_rules, set_business_rules, std::vector<BusinessRule>)
  REQUIRED("actors", actors, set_actors, std::vector<Actor>)
  REQUIRED("benefits", benefits, set_benefits, std::vector<Description>)
  REQUIRED("limitations", limitations, set_limitations, std::vector<Description>)
  REQUIRED("required_resources", required_resources, set_required_resources, std::vector<Description>)
  REQUIRED("required_competencies", required_competencies, set_required_competencies, std::vector<Description>)
  REQUIRED("scope_keywords", scope_keywords, set_scope_keywords, Texts)
  REQUIRED("benefit_keywords", benefit_keywords, set_benefit_keywords, Texts)
  REQUIRED("citations", citations, set_citations, std::vector<Citation>)
  REQUIRED("properties", properties, set_properties, std::vector<UserDefinedProperty>)
  REQUIRED("sub_use_cases", sub_use_cases, set_sub_use_cases, std::vector<UseCase>)
  INVERSE("parent", parent, std::vector<UseCase>)
END_ENTITY

ENTITY(InformationUse, "InformationUse")
  SUPERTYPE(IdmElement)
  REQUIRED("name", name, set_name, std::string)
  OPTIONAL("classification", classification, set_classification, unset_classification, Classification)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(ProjectPhase, "ProjectPhase")
  SUPERTYPE(IdmElement)
  REQUIRED("outcomes", outcomes, set_outcomes, std::vector<Description>)
  REQUIRED("information_requirements", information_requirements, set_information_requirements, std::vector<Description>)
  REQUIRED("associated_ers", associated_ers, set_associated_ers, std::vector<ExchangeRequirement>)
END_ENTITY

ENTITY(StandardProjectPhase, "StandardProjectPhase")
  SUPERTYPE(ProjectPhase)
  REQUIRED("name", name, set_name, Phase)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(LocalProjectPhase, "LocalProjectPhase")
  SUPERTYPE(ProjectPhase)
  REQUIRED("name", name, set_name, std::string)
  OPTIONAL("classification", classification, set_classification, unset_classification, Classification)
END_ENTITY

ENTITY(Region, "Region")
  SUPERTYPE(IdmElement)
  REQUIRED("type_", type, set_type, RegionType)
  REQUIRED("value_", value, set_value, std::string)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(ConstructionEntity, "ConstructionEntity")
  SUPERTYPE(IdmElement)
  REQUIRED("name", name, set_name, std::string)
  OPTIONAL("classification", classification, set_classification, unset_classification, Classification)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(BusinessRule, "BusinessRule")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("name", name, set_name, std::string)
  REQUIRED("proposition", proposition, set_proposition, std::vector<Description>)
  REQUIRED("citations", citations, set_citations, std::vector<Citation>)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(Actor, "Actor")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("name", name, set_name, std::string)
  OPTIONAL("classification", classification, set_classification, unset_classification, Classification)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(Citation, "Citation")
  SUPERTYPE(IdmElement)
  REQUIRED("basis_standard", basis_standard, set_basis_standard, bool)
  REQUIRED("full_citation", full_citation, set_full_citation, std::string)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(UserDefinedProperty, "UserDefinedProperty")
  SUPERTYPE(IdmElement)
  REQUIRED("name", name, set_name, std::string)
  REQUIRED("descriptions", descriptions, set_descriptions, std::vector<Description>)
  INVERSE("owner", owner, UseCase)
END_ENTITY

ENTITY(Classification, "Classification")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("name", name, set_name, std::string)
  OPTIONAL("version", version, set_version, unset_version, std::string)
  OPTIONAL("publication_year", publication_year, set_publication_year, unset_publication_year, std::string)
END_ENTITY

ENTITY(Description, "Description")
  SUPERTYPE(IdmElement)
  OPTIONAL("title", title, set_title, unset_title, std::string)
  OPTIONAL("content", content, set_content, unset_content, std::string)
  REQUIRED("images", images, set_images, std::vector<Image>)
END_ENTITY

ENTITY(Image, "Image")
  SUPERTYPE(IdmElement)
  REQUIRED("caption", caption, set_caption, std::string)
  REQUIRED("file_path", file_path, set_file_path, std::string)
  OPTIONAL("mime_type", mime_type, set_mime_type, unset_mime_type, std::string)
  OPTIONAL("base64", base64, set_base64, unset_base64, std::string)
END_ENTITY

ENTITY(BusinessContextMap, "BusinessContextMap")
  SUPERTYPE(Component)
  REQUIRED("process_maps", process_maps, set_process_maps, std::vector<ProcessMap>)
  REQUIRED("interaction_maps", interaction_maps, set_interaction_maps, std::vector<InteractionMap>)
  REQUIRED("sub_maps", sub_maps, set_sub_maps, std::vector<BusinessContextMap>)
  INVERSE("parent", parent, std::vector<BusinessContextMap>)
END_ENTITY

ENTITY(DiagramMap, "DiagramMap")
  SUPERTYPE(IdmElement)
  REQUIRED("diagram", diagram, set_diagram, Diagram)
END_ENTITY

ENTITY(ProcessMap, "ProcessMap")
  SUPERTYPE(DiagramMap)
  REQUIRED("data_objects", data_objects, set_data_objects, std::vector<DataObjectAndEr>)
  REQUIRED("sub_maps", sub_maps, set_sub_maps, std::vector<ProcessMap>)
  INVERSE("parent", parent, std::vector<ProcessMap>)
END_ENTITY

ENTITY(DataObjectAndEr, "DataObjectAndEr")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("associated_data_object", associated_data_object, set_associated_data_object, std::string)
  REQUIRED("associated_er", associated_er, set_associated_er, ExchangeRequirement)
  INVERSE("owner", owner, ProcessMap)
END_ENTITY

ENTITY(InteractionMap, "InteractionMap")
  SUPERTYPE(DiagramMap)
  REQUIRED("transaction_maps", transaction_maps, set_transaction_maps, std::vector<TransactionMap>)
END_ENTITY

ENTITY(TransactionMap, "TransactionMap")
  SUPERTYPE(DiagramMap)
  REQUIRED("messages", messages, set_messages, std::vector<MessageAndEr>)
END_ENTITY

ENTITY(MessageAndEr, "MessageAndEr")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("associated_message", associated_message, set_associated_message, std::string)
  REQUIRED("associated_er", associated_er, set_associated_er, ExchangeRequirement)
  INVERSE("owner", owner, TransactionMap)
END_ENTITY

ENTITY(Diagram, "Diagram")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("name", name, set_name, std::string)
  REQUIRED("notation", notation, set_notation, std::string)
  REQUIRED("diagram_file_path", diagram_file_path, set_diagram_file_path, std::string)
  OPTIONAL("image_file_path", image_file_path, set_image_file_path, unset_image_file_path, std::string)
  REQUIRED("descriptions", descriptions, set_descriptions, std::vector<Description>)
  OPTIONAL("content", content, set_content, unset_content, std::string)
END_ENTITY

ENTITY(ExchangeRequirement, "ExchangeRequirement")
  SUPERTYPE(Component)
  REQUIRED("units", units, set_units, std::vector<InformationUnit>)
  REQUIRED("constraints", constraints, set_constraints, std::vector<ErConstraint>)
  REQUIRED("mvds", mvds, set_mvds, std::vector<CorrespondingMvd>)
  REQUIRED("descriptions", descriptions, set_descriptions, std::vector<Description>)
  REQUIRED("sub_requirements", sub_requirements, set_sub_requirements, std::vector<ExchangeRequirement>)
  INVERSE("parent", parent, std::vector<ExchangeRequirement>)
  INVERSE("phases", phases, std::vector<ProjectPhase>)
  INVERSE("data_objects", data_objects, std::vector<DataObjectAndEr>)
  INVERSE("messages", messages, std::vector<MessageAndEr>)
END_ENTITY

ENTITY(InformationUnit, "InformationUnit")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("name", name, set_name, std::string)
  REQUIRED("data_type", data_type, set_data_type, std::string)
  REQUIRED("is_mandatory", is_mandatory, set_is_mandatory, bool)
  REQUIRED("definition", definition, set_definition, std::string)
  REQUIRED("examples", examples, set_examples, std::vector<Description>)
  REQUIRED("external_elements", external_elements, set_external_elements, std::vector<CorrespondingExternalElement>)
  REQUIRED("sub_units", sub_units, set_sub_units, std::vector<InformationUnit>)
  OPTIONAL("descriptions", descriptions, set_descriptions, unset_descriptions, std::vector<Description>)
  DERIVED(requirement, ExchangeRequirement)
  INVERSE("listed_in", listed_in, std::vector<ExchangeRequirement>)
  INVERSE("parent", parent, std::vector<InformationUnit>)
  INVERSE("constraints", constraints, std::vector<ErConstraint>)
END_ENTITY

ENTITY(Correspondence, "Correspondence")
  SUPERTYPE(IdmElement)
  REQUIRED("basis", basis, set_basis, std::string)
  REQUIRED("name", name, set_name, std::string)
  REQUIRED("descriptions", descriptions, set_descriptions, std::vector<Description>)
END_ENTITY

ENTITY(CorrespondingExternalElement, "CorrespondingExternalElement")
  SUPERTYPE(Correspondence)
  INVERSE("unit", unit, InformationUnit)
END_ENTITY

ENTITY(ErConstraint, "ErConstraint")
  SUPERTYPE(IdmElement)
  REQUIRED("id", id_, set_id, std::string)
  OPTIONAL("associated_information_unit", associated_information_unit, set_associated_information_unit, unset_associated_information_unit, InformationUnit)
  OPTIONAL("associated_business_rule", associated_business_rule, set_associated_business_rule, unset_associated_business_rule, BusinessRule)
  REQUIRED("descriptions", descriptions, set_descriptions, std::vector<Description>)
  INVERSE("owner", owner, ExchangeRequirement)
END_ENTITY

ENTITY(CorrespondingMvd, "CorrespondingMvd")
  SUPERTYPE(Correspondence)
END_ENTITY
