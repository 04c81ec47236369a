// The generated names of <expressdb/schemas/iec82045.hpp>, for bundled_test.cpp.
ITEM(DocumentRelationshipType, translation, 0)
ITEM(DocumentRelationshipType, referencing, 1)
ITEM(DocumentRelationshipType, variant, 2)
ITEM(DocumentRelationshipType, language_variant, 3)
ITEM(DocumentRelationshipType, copy, 4)
ITEM(DocumentRelationshipType, decomposition, 5)
ITEM(DocumentRelationshipType, substitution, 6)
ITEM(DocumentRelationshipType, derivation, 7)
ITEM(DocumentRelationshipType, superseding, 8)
ITEM(DocumentRelationshipType, affecting, 9)
ITEM(DocumentRelationshipType, addition, 10)
ITEM(DocumentRelationshipType, peer, 11)
ITEM(DocumentRelationshipType, sequence, 12)
ITEM(DocumentRelationshipType, supplied, 13)
ITEM(RoleType, author, 0)
ITEM(RoleType, creator, 1)
ITEM(RoleType, custodian, 2)
ITEM(RoleType, customer, 3)
ITEM(RoleType, editor, 4)
ITEM(RoleType, inspector, 5)
ITEM(RoleType, local_representative, 6)
ITEM(RoleType, manufacturer, 7)
ITEM(RoleType, operator_, 8)
ITEM(RoleType, owner, 9)
ITEM(RoleType, supplier, 10)
ITEM(RoleType, vendor, 11)
ITEM(RoleType, copyright_holder, 12)
ITEM(RoleType, patent_holder, 13)
ITEM(RoleType, licence_holder, 14)
ITEM(RoleType, responsible_party, 15)
ITEM(RoleType, scope, 16)
ITEM(RoleType, reviewer, 17)
ITEM(RoleType, approver, 18)
ITEM(RoleType, release, 19)
ITEM(DescriptionEnumerationType, title, 0)
ITEM(DescriptionEnumerationType, description, 1)
ITEM(DescriptionEnumerationType, keyword, 2)
ITEM(DescriptionEnumerationType, summary, 3)
ITEM(DescriptionEnumerationType, comment, 4)
ITEM(DescriptionEnumerationType, proposal, 5)
ITEM(DescriptionEnumerationType, resolution, 6)
ITEM(DescriptionEnumerationType, experience, 7)

ENTITY(Document, "document")
  REQUIRED("primary_document_id", primary_document_id, set_primary_document_id, DocumentId)
  REQUIRED("classified_as", classified_as, set_classified_as, std::vector<DocumentClass>)
  REQUIRED("relationship_to_external_document", relationship_to_external_document, set_relationship_to_external_document, std::vector<ExternalDocument>)
  INVERSE("has_versions", has_versions, std::vector<DocumentVersion>)
END_ENTITY

ENTITY(DocumentId, "document_id")
  REQUIRED("domain", domain, set_domain, DocumentIdDomain)
  REQUIRED("identifies", identifies, set_identifies, Document)
  REQUIRED("id", id_, set_id, std::string)
END_ENTITY

ENTITY(DocumentIdDomain, "document_id_domain")
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("description", description, set_description, std::string)
  OPTIONAL("maintained_by", maintained_by, set_maintained_by, unset_maintained_by, PartyRole)
END_ENTITY

ENTITY(DocumentVersion, "document_version")
  REQUIRED("relationship_to_external_document", relationship_to_external_document, set_relationship_to_external_document, std::vector<ExternalDocument>)
  REQUIRED("version_of", version_of, set_version_of, Document)
  OPTIONAL("withdrawn", withdrawn, set_withdrawn, unset_withdrawn, LogbookEntry)
  REQUIRED("descriptions", descriptions, set_descriptions, std::vector<Description>)
  OPTIONAL("revision", revision, set_revision, unset_revision, DocumentRevision)
  REQUIRED("has", has, set_has, std::vector<RASADStatus>)
  REQUIRED("language", language, set_language, Texts)
  REQUIRED("available_as", available_as, set_available_as, std::vector<StoredDocumentRepresentation>)
END_ENTITY

ENTITY(DocumentVersionId, "document_version_id")
  REQUIRED("version_id_of", version_id_of, set_version_id_of, DocumentVersion)
  REQUIRED("related_to", related_to, set_related_to, DocumentId)
  REQUIRED("id", id_, set_id, std::string)
END_ENTITY

ENTITY(ExternalDocument, "external_document")
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("description", description, set_description, std::string)
  REQUIRED("type_of", type_of, set_type_of, DocumentRelationshipType)
END_ENTITY

ENTITY(Party, "party")
  REQUIRED("references", references, set_references, std::vector<ExternalDocument>)
  REQUIRED("access_rights", access_rights, set_access_rights, std::vector<RASADStatus>)
END_ENTITY

ENTITY(DocumentRelationship, "document_relationship")
  REQUIRED("relation_type", relation_type, set_relation_type, DocumentRelationshipType)
  REQUIRED("relates_document", relates_document, set_relates_document, Document)
  REQUIRED("relating_document", relating_document, set_relating_document, Document)
  OPTIONAL("description", description, set_description, unset_description, std::string)
  OPTIONAL("id", id_, set_id, unset_id, std::string)
END_ENTITY

ENTITY(DocumentClass, "document_class")
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("uses_classification_system", uses_classification_system, set_uses_classification_system, ClassificationSystem)
  REQUIRED("description", description, set_description, std::vector<Description>)
END_ENTITY

ENTITY(ClassificationSystem, "classification_system")
  REQUIRED("id", id_, set_id, std::string)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(DocumentVersionRelationship, "document_version_relationship")
  REQUIRED("relates", relates, set_relates, DocumentVersion)
  REQUIRED("relating", relating, set_relating, DocumentVersion)
  REQUIRED("relation_type", relation_type, set_relation_type, DocumentRelationshipType)
  OPTIONAL("has_logbook_description", has_logbook_description, set_has_logbook_description, unset_has_logbook_description, std::vector<LogbookEntry>)
  OPTIONAL("id", id_, set_id, unset_id, std::string)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(LogbookEntry, "logbook_entry")
  REQUIRED("description", description, set_description, std::string)
  REQUIRED("is_related_to", is_related_to, set_is_related_to, DocumentVersion)
  REQUIRED("date_and_time", date_and_time, set_date_and_time, DateAndTime)
  REQUIRED("performed_by", performed_by, set_performed_by, PartyRole)
END_ENTITY

ENTITY(Person, "person")
  SUPERTYPE(Party)
  OPTIONAL("id", id_, set_id, unset_id, std::string)
  OPTIONAL("last_name", last_name, set_last_name, unset_last_name, std::string)
  OPTIONAL("first_name", first_name, set_first_name, unset_first_name, std::string)
  OPTIONAL("middle_name", middle_name, set_middle_name, unset_middle_name, std::string)
  OPTIONAL("prefix_title", prefix_title, set_prefix_title, unset_prefix_title, std::string)
  OPTIONAL("suffix_title", suffix_title, set_suffix_title, unset_suffix_title, std::string)
  OPTIONAL("digital_signature", digital_signature, set_digital_signature, unset_digital_signature, std::string)
END_ENTITY

ENTITY(PartyRole, "party_role")
  REQUIRED("role", role, set_role, RoleType)
  REQUIRED("refers_to", refers_to, set_refers_to, std::vector<DocumentVersion>)
  REQUIRED("is_role_of", is_role_of, set_is_role_of, Party)
END_ENTITY

ENTITY(Contract, "contract")
  REQUIRED("id", id_, set_id, std::string)
  OPTIONAL("description", description, set_description, unset_description, std::string)
  REQUIRED("refers_to", refers_to, set_refers_to, std::vector<DocumentVersion>)
  OPTIONAL("planned_end_date", planned_end_date, set_planned_end_date, unset_planned_end_date, std::string)
  OPTIONAL("actual_end_date", actual_end_date, set_actual_end_date, unset_actual_end_date, std::string)
  OPTIONAL("actual_start_date", actual_start_date, set_actual_start_date, unset_actual_start_date, std::string)
  OPTIONAL("planned_start_date", planned_start_date, set_planned_start_date, unset_planned_start_date, std::string)
END_ENTITY

ENTITY(Organization, "organization")
  SUPERTYPE(Party)
  OPTIONAL("id", id_, set_id, unset_id, std::string)
  REQUIRED("name", name, set_name, std::string)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(Project, "project")
  REQUIRED("refers_to", refers_to, set_refers_to, std::vector<DocumentVersion>)
  REQUIRED("id", id_, set_id, std::string)
  OPTIONAL("description", description, set_description, unset_description, std::string)
  OPTIONAL("planned_start_date", planned_start_date, set_planned_start_date, unset_planned_start_date, std::string)
  OPTIONAL("planned_end_date", planned_end_date, set_planned_end_date, unset_planned_end_date, std::string)
  OPTIONAL("actual_start_date", actual_start_date, set_actual_start_date, unset_actual_start_date, std::string)
  OPTIONAL("actual_end_date", actual_end_date, set_actual_end_date, unset_actual_end_date, std::string)
END_ENTITY

ENTITY(Description, "description")
  REQUIRED("textual_description", textual_description, set_textual_description, std::string)
  REQUIRED("type_of", type_of, set_type_of, DescriptionEnumerationType)
  REQUIRED("language_code", language_code, set_language_code, std::string)
END_ENTITY

ENTITY(DocumentVersionExternalObjectReferenceRelationship, "document_version_external_object_reference_relationship")
  REQUIRED("relates", relates, set_relates, DocumentVersion)
  REQUIRED("relating", relating, set_relating, ExternalObjectReference)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(ExternalObjectReference, "external_object_reference")
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("description", description, set_description, std::string)
  REQUIRED("type_", type, set_type, std::string)
END_ENTITY

ENTITY(Carrier, "carrier")
  REQUIRED("id", id_, set_id, std::string)
  REQUIRED("located_at", located_at, set_located_at, Location)
  REQUIRED("type_of_medium", type_of_medium, set_type_of_medium, Medium)
  OPTIONAL("latest_refreshed_date", latest_refreshed_date, set_latest_refreshed_date, unset_latest_refreshed_date, DateAndTime)
  OPTIONAL("next_refresh_date", next_refresh_date, set_next_refresh_date, unset_next_refresh_date, DateAndTime)
END_ENTITY

ENTITY(Location, "location")
  OPTIONAL("floor", floor, set_floor, unset_floor, std::string)
  OPTIONAL("room", room, set_room, unset_room, std::string)
  OPTIONAL("section", section, set_section, unset_section, std::string)
  OPTIONAL("location_reference_designation", location_reference_designation, set_location_reference_designation, unset_location_reference_designation, std::string)
  REQUIRED("resides_at", resides_at, set_resides_at, Address)
  OPTIONAL("building", building, set_building, unset_building, std::string)
  OPTIONAL("cabinet", cabinet, set_cabinet, unset_cabinet, std::string)
  OPTIONAL("row", row, set_row, unset_row, std::string)
END_ENTITY

ENTITY(Address, "address")
END_ENTITY

ENTITY(ElectronicAddress, "electronic_address")
  SUPERTYPE(Address)
  OPTIONAL("telephone_number", telephone_number, set_telephone_number, unset_telephone_number, std::string)
  OPTIONAL("facsimile_number", facsimile_number, set_facsimile_number, unset_facsimile_number, std::string)
  OPTIONAL("telex_number", telex_number, set_telex_number, unset_telex_number, std::string)
  OPTIONAL("electronic_mail_address", electronic_mail_address, set_electronic_mail_address, unset_electronic_mail_address, std::string)
  OPTIONAL("url", url, set_url, unset_url, std::string)
  OPTIONAL("mobile_number", mobile_number, set_mobile_number, unset_mobile_number, std::string)
END_ENTITY

ENTITY(PostalAddress, "postal_address")
  SUPERTYPE(Address)
  OPTIONAL("postal_box", postal_box, set_postal_box, unset_postal_box, std::string)
  OPTIONAL("postal_code", postal_code, set_postal_code, unset_postal_code, std::string)
  OPTIONAL("country", country, set_country, unset_country, std::string)
  OPTIONAL("postal_name", postal_name, set_postal_name, unset_postal_name, std::string)
END_ENTITY

ENTITY(Effectivity, "effectivity")
  REQUIRED("domain", domain, set_domain, Texts)
  REQUIRED("country", country, set_country, Texts)
  REQUIRED("organization", organization, set_organization, std::vector<Party>)
END_ENTITY

ENTITY(DatedEffectivity, "dated_effectivity")
  SUPERTYPE(Effectivity)
  REQUIRED("effectivity_end_date", effectivity_end_date, set_effectivity_end_date, DateAndTime)
  REQUIRED("effectivity_start_date", effectivity_start_date, set_effectivity_start_date, DateAndTime)
END_ENTITY

ENTITY(TimeIntervalBasedEffectivity, "time_interval_based_effectivity")
  SUPERTYPE(Effectivity)
  REQUIRED("duration", duration, set_duration, std::string)
  REQUIRED("effectivity_start_date", effectivity_start_date, set_effectivity_start_date, DateAndTime)
END_ENTITY

ENTITY(PartyRelationship, "party_relationship")
  REQUIRED("relates_party", relates_party, set_relates_party, Party)
  REQUIRED("relating_party", relating_party, set_relating_party, Party)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(StoredDocumentRepresentation, "stored_document_representation")
  REQUIRED("type_of_data", type_of_data, set_type_of_data, std::string)
END_ENTITY

ENTITY(DigitalFile, "digital_file")
  SUPERTYPE(StoredDocumentRepresentation)
  OPTIONAL("file_format", file_format, set_file_format, unset_file_format, std::string)
  OPTIONAL("file_name", file_name, set_file_name, unset_file_name, std::string)
  OPTIONAL("syntactical_format", syntactical_format, set_syntactical_format, unset_syntactical_format, std::string)
  OPTIONAL("operating_system", operating_system, set_operating_system, unset_operating_system, std::string)
  OPTIONAL("creating_system", creating_system, set_creating_system, unset_creating_system, std::string)
  OPTIONAL("creating_interface", creating_interface, set_creating_interface, unset_creating_interface, std::string)
  OPTIONAL("compression_system", compression_system, set_compression_system, unset_compression_system, std::string)
  OPTIONAL("coded_character_set", coded_character_set, set_coded_character_set, unset_coded_character_set, Texts)
  REQUIRED("id", id_, set_id, std::string)
  OPTIONAL("encryption_system", encryption_system, set_encryption_system, unset_encryption_system, std::string)
  OPTIONAL("number_of_pages", number_of_pages, set_number_of_pages, unset_number_of_pages, std::string)
  REQUIRED("stored_at", stored_at, set_stored_at, DateAndTime)
END_ENTITY

ENTITY(CompoundDocumentFile, "compound_document_file")
  SUPERTYPE(DigitalFile)
  REQUIRED("includes", includes, set_includes, std::vector<DigitalFile>)
END_ENTITY

ENTITY(DocumentRepresentationCarrierRelationship, "document_representation_carrier_relationship")
  REQUIRED("document_representation", document_representation, set_document_representation, StoredDocumentRepresentation)
  REQUIRED("address_of_document_representation_on_carrier", address_of_document_representation_on_carrier, set_address_of_document_representation_on_carrier, std::string)
  REQUIRED("on_carrier", on_carrier, set_on_carrier, Carrier)
END_ENTITY

ENTITY(Medium, "medium")
  REQUIRED("medium_type", medium_type, set_medium_type, std::string)
  REQUIRED("characterized_by", characterized_by, set_characterized_by, std::vector<MediumCharacteristics>)
END_ENTITY

ENTITY(MediumCharacteristics, "medium_characteristics")
  OPTIONAL("coding", coding, set_coding, unset_coding, std::string)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(DateAndTime, "date_and_time")
  REQUIRED("calendar_date", calendar_date, set_calendar_date, std::string)
  OPTIONAL("time_of_day", time_of_day, set_time_of_day, unset_time_of_day, std::string)
END_ENTITY

ENTITY(DocumentRevision, "document_revision")
  OPTIONAL("is_revision_of", is_revision_of, set_is_revision_of, unset_is_revision_of, Document)
  REQUIRED("planned_date", planned_date, set_planned_date, DateAndTime)
  REQUIRED("actual_date", actual_date, set_actual_date, DateAndTime)
  REQUIRED("revision_index", revision_index, set_revision_index, std::string)
  OPTIONAL("predecessor", predecessor, set_predecessor, unset_predecessor, DocumentRevision)
  INVERSE("successor", successor, std::vector<DocumentRevision>)
END_ENTITY

ENTITY(Recipient, "recipient")
  OPTIONAL("delivered_by", delivered_by, set_delivered_by, unset_delivered_by, Party)
  OPTIONAL("received_date", received_date, set_received_date, unset_received_date, DateAndTime)
  REQUIRED("action_on_document_version", action_on_document_version, set_action_on_document_version, std::vector<RecipientActionOnDocumentVersion>)
  OPTIONAL("is_party", is_party, set_is_party, unset_is_party, Party)
END_ENTITY

ENTITY(PartyInSubscriptionList, "party_in_subscription_list")
  OPTIONAL("quantity", quantity, set_quantity, unset_quantity, std::int64_t)
  OPTIONAL("conditions", conditions, set_conditions, unset_conditions, Texts)
  OPTIONAL("format_", format, set_format, unset_format, std::string)
  OPTIONAL("requested_medium", requested_medium, set_requested_medium, unset_requested_medium, Medium)
  OPTIONAL("is_party", is_party, set_is_party, unset_is_party, Party)
END_ENTITY

ENTITY(SubscriptionList, "subscription_list")
  REQUIRED("contains", contains, set_contains, std::vector<PartyInSubscriptionList>)
  REQUIRED("id", id_, set_id, std::string)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(DocumentVersionDistributionRelationship, "document_version_distribution_relationship")
  REQUIRED("distributed_document_version", distributed_document_version, set_distributed_document_version, DocumentVersion)
  REQUIRED("document_version_distributed_by", document_version_distributed_by, set_document_version_distributed_by, Distribution)
END_ENTITY

ENTITY(RecipientActionOnDocumentVersion, "recipient_action_on_document_version")
  REQUIRED("related_document_version", related_document_version, set_related_document_version, std::vector<DocumentVersionDistributionRelationship>)
  REQUIRED("required_action", required_action, set_required_action, std::string)
END_ENTITY

ENTITY(RASADStatus, "RASAD_status")
  REQUIRED("effective", effective, set_effective, Effectivity)
  REQUIRED("purpose", purpose, set_purpose, std::string)
  REQUIRED("descriptions", descriptions, set_descriptions, std::vector<Description>)
  REQUIRED("referenced_external_object", referenced_external_object, set_referenced_external_object, std::vector<ExternalObjectReference>)
  REQUIRED("references", references, set_references, std::vector<ExternalDocument>)
  REQUIRED("performed_at", performed_at, set_performed_at, DateAndTime)
  REQUIRED("affected", affected, set_affected, PartyRole)
  REQUIRED("performed_by", performed_by, set_performed_by, PartyRole)
  REQUIRED("status_value", status_value, set_status_value, std::string)
  REQUIRED("type_", type, set_type, std::string)
END_ENTITY

ENTITY(Distribution, "distribution")
  SUPERTYPE(RASADStatus)
  REQUIRED("distributed_to", distributed_to, set_distributed_to, std::vector<Recipient>)
  REQUIRED("distributed_according_to", distributed_according_to, set_distributed_according_to, std::vector<SubscriptionList>)
END_ENTITY

ENTITY(RASADStatusRelationship, "RASAD_status_relationship")
  REQUIRED("related_status", related_status, set_related_status, RASADStatus)
  REQUIRED("relating_status", relating_status, set_relating_status, RASADStatus)
  OPTIONAL("description", description, set_description, unset_description, std::string)
END_ENTITY

ENTITY(PhysicalAddress, "physical_address")
  SUPERTYPE(Address)
  OPTIONAL("street", street, set_street, unset_street, std::string)
  OPTIONAL("street_number", street_number, set_street_number, unset_street_number, std::string)
  OPTIONAL("town", town, set_town, unset_town, std::string)
  OPTIONAL("region", region, set_region, unset_region, std::string)
  OPTIONAL("country", country, set_country, unset_country, std::string)
  OPTIONAL("postal_code", postal_code, set_postal_code, unset_postal_code, std::string)
  OPTIONAL("internal_location", internal_location, set_internal_location, unset_internal_location, std::string)
END_ENTITY

ENTITY(PartyToAddressRelationship, "party_to_address_relationship")
  OPTIONAL("description", description, set_description, unset_description, std::string)
  REQUIRED("relating_address", relating_address, set_relating_address, Address)
  REQUIRED("relates_party", relates_party, set_relates_party, Party)
END_ENTITY
