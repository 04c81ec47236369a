#pragma once

#include "standards/iec82045/reading/resources.hpp"

#include <set>

namespace expressdb::documents {

/// Reads a DocumentRelationship element of a document, or of one of its versions. A target that the
/// model lacks becomes an external document, until this is called again with the target there.
/// `touched` gets the instances that stand for the element.
void read_relationship(Resources& resources, const Node& node, Mutable<Document> document,
                       std::optional<Mutable<DocumentVersion>> version,
                       std::set<InstanceId>& touched);

/// Ties each separately managed part to its whole, where the model has both.
void relate_parts_to_wholes(Resources& resources);

} // namespace expressdb::documents
