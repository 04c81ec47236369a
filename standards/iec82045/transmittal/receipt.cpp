#include "standards/iec82045/transmittal/receipt.hpp"

#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"
#include "standards/iec82045/acts.hpp"
#include "standards/iec82045/parties.hpp"
#include "standards/iec82045/reading/files.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/xml/path.hpp"
#include "xml/writer.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// No more than names the version and tells of its delivery, so that it changes nothing else.
Node receipt_element(Renderer& renderer, DocumentVersion version, const std::string& number) {
  Node document = outgoing_element(renderer, version, number);
  const auto keep = [](Node& parent, std::initializer_list<std::string_view> names) {
    std::erase_if(parent.children, [&](const Node& child) { return !holds(names, child.name); });
  };
  keep(document, {"DocumentId", "DocumentPartId", "DocumentVersion"});
  keep(changeable(document.first("DocumentVersion")),
       {"DocumentVersionId", "Description", "Delivery"});
  return document;
}

} // namespace

std::vector<Delivery> deliveries_under(DocumentVersion version, std::string_view number) {
  std::vector<Delivery> deliveries = deliveries_of(version);
  std::erase_if(deliveries, [&](const Delivery& delivery) {
    return as_token(number_of(delivery.distribution)) != as_token(number);
  });
  return deliveries;
}

std::vector<DocumentVersion> acknowledge_transmittal(MutableModel model, std::string_view wanted,
                                                     const Act& act,
                                                     const std::filesystem::path& receipt) {
  std::vector<std::vector<Delivery>> found;
  std::set<std::string> senders;
  std::set<std::string> recipients;
  Actor actor(act.by);
  for (const auto link : model.all<DocumentVersionDistributionRelationship>()) {
    const Distribution distribution = link.document_version_distributed_by();
    const std::string number = number_of(distribution);
    if (number.empty() || (as_token(number) != as_token(wanted) &&
                           as_token(name_of(distribution.performed_by().is_role_of()) + ':' +
                                    number) != as_token(wanted))) {
      continue;
    }
    std::vector<Delivery> deliveries =
        deliveries_under(link.distributed_document_version(), number);
    std::erase_if(deliveries, [&](const Delivery& delivery) {
      const std::optional<Party> party = delivery.recipient.is_party();
      recipients.insert(party ? name_of(*party) : "");
      return !actor.acts_for(party);
    });
    if (!deliveries.empty()) {
      senders.insert(name_of(distribution.performed_by().is_role_of()) + ':' + number);
      found.push_back(std::move(deliveries));
    }
  }
  const auto named = [](const std::set<std::string>& names) {
    return join(std::vector(names.begin(), names.end()), ", ");
  };
  if (senders.size() != 1) {
    refuse_change(recipients.empty() ? fmt::format("there is no transmittal {}", wanted)
                  : senders.empty()
                      ? fmt::format("{} went to {}, and not to {}", wanted, named(recipients),
                                    full_name_of(act.by))
                      : fmt::format("several have sent a transmittal {}; write one of {}", wanted,
                                    named(senders)));
  }
  const std::string number = number_of(found.front().front().distribution);
  std::vector<DocumentVersion> versions;
  std::vector<DocumentVersion> acknowledged;
  Records records(model);
  for (std::vector<Delivery>& deliveries : found) {
    versions.push_back(deliveries.front().version);
    std::erase_if(deliveries,
                  [](const Delivery& delivery) { return !delivery.acknowledged.empty(); });
    if (!deliveries.empty()) {
      acknowledge_deliveries(
          records, for_writing(model, acknowledged.emplace_back(versions.back())), deliveries, act);
    }
  }
  if (!receipt.empty()) {
    xml::Writer writer;
    writer.open(set_element).element("ServiceRequest", std::string(receipt_request) + number);
    Renderer renderer;
    for (const DocumentVersion version : versions) {
      writer.tree(receipt_element(renderer, version, number));
    }
    write_file(receipt, writer.finish());
  }
  return acknowledged;
}

std::size_t take_receipt(MutableModel model, const std::vector<Node>& documents,
                         const std::string& number, const std::string& file) {
  Resources resources(model);
  std::set<InstanceId> acknowledged;
  for (const Node& document : documents) {
    const Identity identity = identities_in(document).front();
    const auto id = resources.find_id(identity);
    for (const Node& element : document.all("DocumentVersion")) {
      const std::string_view name = element.first("DocumentVersionId").content();
      const auto version = id ? version_named(id->identifies(), name) : std::nullopt;
      for (const Node& recipient : select(element, "Delivery/Recipient")) {
        const std::optional<Date> day = parse_date(recipient["AcknowledgeDate"]);
        std::vector<Delivery> deliveries =
            version ? deliveries_under(*version, number) : std::vector<Delivery>();
        std::erase_if(deliveries, [&](const Delivery& delivery) {
          const std::optional<Party> party = delivery.recipient.is_party();
          return !party || !is_party_element(recipient.first("Party"), *party);
        });
        if (day && deliveries.empty()) {
          throw InputError("documents-change",
                           printable(fmt::format("{} was not sent from here to {} with {}",
                                                 label_of(name_in(identity), name),
                                                 describe(recipient.first("Party")), number)),
                           {file, recipient.line});
        }
        if (day && deliveries.front().acknowledged.empty()) {
          acknowledge_deliveries(resources, *version, deliveries,
                                 {*deliveries.front().recipient.is_party(), *day});
          acknowledged.insert(version->id());
        }
      }
    }
  }
  return acknowledged.size();
}

} // namespace expressdb::documents
