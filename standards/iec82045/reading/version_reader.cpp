#include "standards/iec82045/reading/version_reader.hpp"

#include "standards/iec82045/xml/path.hpp"

namespace expressdb::documents {
namespace {

Mutable<DocumentRevision> revision_named(const Records& records, Mutable<Document> document,
                                         std::string_view index) {
  std::vector<Mutable<DocumentRevision>> known = referring<DocumentRevision>(document);
  for (const auto version : document.has_versions()) {
    if (const auto revision = version.revision()) {
      known.push_back(*revision);
    }
  }
  const auto found =
      std::ranges::find(known, index, [](auto revision) { return revision.revision_index(); });
  return found != known.end() ? *found : records.add_revision(document, index);
}

/// The model has one chain of revisions: it cannot branch, join or loop.
void follow_on(Mutable<DocumentRevision> revision, DocumentRevision predecessor) {
  std::vector<DocumentRevision> chain{revision};
  std::optional<DocumentRevision> earlier = predecessor;
  for (; earlier && !holds(chain, *earlier); earlier = earlier->predecessor()) {
    chain.push_back(*earlier);
  }
  if (!earlier && !revision.predecessor() && predecessor.successor().empty()) {
    revision.set_predecessor(predecessor);
  }
}

} // namespace

std::optional<Mutable<DocumentRevision>>
read_revisions(const Records& records, Mutable<Document> document, const Node& node) {
  std::optional<Mutable<DocumentRevision>> revision;
  for (const Node& child : node.children) {
    if (child.is("RevisionId")) {
      revision = revision_named(records, document, child.content());
    } else if (child.is("Predecessor") && revision) {
      for (const Node& index : child.all("RevisionId")) {
        follow_on(*revision, revision_named(records, document, index.content()));
      }
    }
  }
  return revision;
}

void VersionReader::read(const Node& node) {
  if (node.is("Language") || node.is("LanguageId") || node.is("LanguageCode")) {
    read_languages(node);
  } else if (node.is("Party")) {
    const auto role = resources_.role_in(node, RoleType::responsible_party);
    role.append("refers_to", version_);
    touched_.insert(role.id());
  } else if (node.is("LifeCycleStatus")) {
    read_life_cycle(node);
  } else if (node.is("DocumentClassification")) {
    version_.version_of().append("classified_as", resources_.document_class(node));
  } else if (node.is("ReferencedObjectId")) {
    touched_.insert(resources_.refer_to_object(version_, node));
  } else if (node.is("StoredDocumentRepresentation")) {
    read_representation(node);
  } else if (node.is("Authorization")) {
    read_authorization(node);
  } else if (node.is("SecurityLevel")) {
    read_status(node, StatusKind::security);
  } else if (node.is("ArchivingStatus")) {
    read_status(node, StatusKind::archiving);
  } else if (node.is("Delivery")) {
    read_delivery(node);
  } else if (node.is("LogBookEntry")) {
    read_logbook_entry(node);
  }
}

void VersionReader::read_descriptions(const Node& version) {
  using Type = DescriptionEnumerationType;
  std::vector<Description> descriptions;
  std::vector<Mutable<Description>> replaced;
  for (const auto old : version_.descriptions()) {
    if (holds(std::array{Type::title, Type::summary, Type::keyword, Type::comment},
              old.type_of())) {
      replaced.push_back(old);
    } else {
      descriptions.push_back(old);
    }
  }
  const auto add = [&](Type type, std::string_view text, const Node& in_language) {
    if (!text.empty()) {
      descriptions.push_back(resources_.text(type, text, in_language["LanguageCode"]));
    }
  };
  for (const Node& node : version.all("Description")) {
    const Node& keywords = node.first("KeyWords");
    add(Type::title, node.first("Title").content(), node.first("Title"));
    add(Type::summary, node.first("Summary").content(), node.first("Summary"));
    for (const std::string_view keyword : split(keywords.content(), ",;")) {
      add(Type::keyword, keyword, keywords);
    }
    add(Type::comment, node["Comment"], node.first("Title"));
  }
  if (descriptions.empty()) {
    descriptions.push_back(resources_.text(Type::title, ""));
  }
  version_.set_descriptions(descriptions);
  std::ranges::for_each(replaced, discard);
}

void VersionReader::read_revision(const Node& node) {
  const auto revision = read_revisions(resources_, version_.version_of(), node);
  if (!revision) {
    return;
  }
  version_.set_revision(*revision);
  Nodes texts;
  for (const Node& child : node.children) {
    if (child.is("RevisionId")) {
      texts.clear();
    } else if (child.is("RevisionText")) {
      texts.emplace_back(child);
    }
  }
  if (!texts.empty()) {
    Records::remove_texts(version_, "descriptions", DescriptionEnumerationType::description);
  }
  for (const Node& text : texts) {
    version_.append("descriptions", resources_.text(DescriptionEnumerationType::description,
                                                    text.content(), text["LanguageCode"]));
  }
}

void VersionReader::read_languages(const Node& node) {
  std::vector<std::string> languages = version_.language();
  for (const std::string& codes :
       values_at(node, node.is("LanguageCode") ? "." : "/LanguageCode")) {
    for (const std::string_view code : split(codes, ",;/ ")) {
      if (!holds(languages, code)) {
        languages.emplace_back(code);
      }
    }
  }
  version_.set_language(languages);
}

void VersionReader::read_representation(const Node& node) {
  const auto present = [&](const auto& matches) {
    const auto representations = version_.available_as();
    const auto found = std::ranges::find_if(representations, matches);
    return found != representations.end() ? std::optional(*found) : std::nullopt;
  };
  for (const Node& element : node.all("DigitalFile")) {
    const auto known = present([&](StoredDocumentRepresentation other) {
      const auto file = other.as<DigitalFile>();
      return file && as_token(file->id_()) == as_token(element["FileId"]);
    });
    const auto file =
        known ? *known->as<DigitalFile>()
              : resources_.create<DigitalFile>({{"id", ""}, {"stored_at", resources_.date("")}});
    for (const Field& field : replaces_ ? file_fields : Fields()) {
      file.set(field.express, field.express == "id" ? file.get("id") : Value());
    }
    copy_fields(element, file, file_fields);
    if (!element["CodedCharacterSet"].empty()) {
      file.set_coded_character_set({element["CodedCharacterSet"]});
    }
    place_on_carriers(file, node);
  }
  if (node.first("DigitalFile").absent()) {
    const auto known = present([&](StoredDocumentRepresentation other) {
      return !other.as<DigitalFile>() && other.type_of_data() == node["TypeOfData"];
    });
    place_on_carriers(known ? *known : resources_.create<StoredDocumentRepresentation>(), node);
  }
}

void VersionReader::place_on_carriers(Mutable<StoredDocumentRepresentation> representation,
                                      const Node& node) {
  using Placement = DocumentRepresentationCarrierRelationship;
  representation.set_type_of_data(node["TypeOfData"]);
  version_.append("available_as", representation);
  touched_.insert(representation.id());
  const Nodes carriers = node.all("Carrier");
  const Nodes addresses = node.all("AddressOnCarrier");
  for (std::size_t index = 0; index < carriers.size(); ++index) {
    const auto carrier = resources_.carrier(carriers[index]);
    if (replaces_) {
      resources_.correct_carrier(carriers[index]);
    }
    const auto known = referring<Placement>(representation);
    const auto found =
        std::ranges::find(known, carrier.id(), [](auto other) { return other.on_carrier().id(); });
    const auto placement = found != known.end() ? *found : resources_.create<Placement>();
    placement.set_document_representation(representation);
    placement.set_on_carrier(carrier);
    touched_.insert(placement.id());
    placement.set_address_of_document_representation_on_carrier(
        index < addresses.size() ? addresses[index].get().content() : "");
  }
}

void VersionReader::read_logbook_entry(const Node& node) {
  const PartyRole by = resources_.role_in(node.first("Party"), RoleType::responsible_party);
  const std::string when = date_in(node, "Date");
  const std::string_view what = node.first("LogbookDescription").content();
  const auto entries = referring<LogbookEntry>(version_);
  const auto known = std::ranges::find_if(entries, [&](LogbookEntry entry) {
    return entry.performed_by().is_role_of() == by.is_role_of() &&
           moment_of(entry.date_and_time()) == when && entry.description() == what;
  });
  touched_.insert(known != entries.end() ? known->id() : resources_.log(version_, by, when, what));
}

} // namespace expressdb::documents
