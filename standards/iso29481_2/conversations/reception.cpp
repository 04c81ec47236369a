#include "standards/iso29481_2/conversations/reception.hpp"

#include "standards/iso29481_2/conversations/carry_over.hpp"
#include "standards/iso29481_2/conversations/instance_writer.hpp"
#include "standards/iso29481_2/conversations/records.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

void warn_of_surplus_links(const Document& document, Diagnostics& warnings) {
  for (const auto& [id, item] : document.items) {
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      if (!slot.aggregate && item.cells[index].links.size() > 1) {
        warnings.add(document.problem(
            "several-references",
            fmt::format("{} of '{}' takes one reference; queries see only the first", slot.name,
                        id),
            item.cells[index].line, Severity::warning));
      }
    }
  }
}

/// The people that a message carries may have changed when it is sent again.
bool same_message(const Document& stored, const Document& received) {
  const auto within = [](const Document& part, const Document& whole) {
    return std::ranges::all_of(part.items, [&](const auto& named) {
      const Item* other = whole.find(named.first);
      return is_project_wide(*named.second.type) ||
             (other != nullptr && same_content(named.second, *other));
    });
  };
  return within(stored, received) && within(received, stored);
}

void require_only_people(const Document& document) {
  for (const auto& [id, item] : document.items) {
    if (!is_project_wide(*item.type)) {
      document.refuse("invalid-message",
                      fmt::format("the file holds no message, yet {} '{}' has no place in a "
                                  "project-specific message",
                                  item.type->name, id),
                      item.line);
    }
  }
}

class Reception {
public:
  Reception(Project& project, ValidDocument valid, const Arrival& arrival, Diagnostics& warnings)
      : project_(project), version_(*valid.version), document_(std::move(valid.document)),
        lacks_step_(valid.lacks_step), arrival_(arrival), warnings_(warnings) {}

  Receipt receive() {
    const Refs<Item> messages = document_.of_kind("Message");
    if (messages.size() > 1) {
      document_.refuse("invalid-message", "the file holds more than one message",
                       messages[1]->line);
    }
    if (messages.empty()) {
      return receive_people();
    }
    const Item& message = *messages.front();
    const Entry* before = project_.ledger.find_entry(message.id);
    if (lacks_step_) {
      supply_step(message, before);
    }
    const Step& step = settle_step(document_, message, warnings_);
    return before != nullptr ? receive_again(message, *before) : receive_message(message, step);
  }

private:
  void supply_step(const Item& message, const Entry* before) {
    Participants people = version_.people;
    Diagnostics said_later;
    people.learn(version_.people.news_in(document_, false, said_later));
    const Step& step =
        before != nullptr && before->thread->version == &version_
            ? *before->step
            : infer_step({project_, version_, people, document_, message}, arrival_.provenance);
    Link& link = document_.items.at(message.id).cell("messageInTransaction")->links.front();
    link.named_as = document_.items.at(link.id).type = &version_.classes.of(step);
    warnings_.add(document_.problem(
        "step-inferred",
        fmt::format("the message has no messageInTransaction; its step is taken to be {}", step.id),
        message.line, Severity::warning));
  }

  Receipt receive_again(const Item& message, const Entry& before) {
    if (!same_message(project_.document_of(before), document_)) {
      document_.refuse("id-reused",
                       fmt::format("a different message with the id '{}' is stored", message.id),
                       message.line);
    }
    return {Acceptance::already_stored, describe(before),
            store_attachments(project_, document_, message, arrival_.find_file, warnings_)};
  }

  Receipt receive_people() {
    plan_people(true);
    require_only_people(document_);
    warn_of_surplus_links(document_, warnings_);
    const std::vector<ProjectMessage> earlier = project_messages(project_);
    if (!changed_ &&
        std::ranges::find(earlier, version_.number, &ProjectMessage::version) != earlier.end()) {
      return {Acceptance::already_stored};
    }
    write_document({});
    record_project_message(project_, {version_.number, project_.ledger.entries().size(),
                                      arrival_.accepted, version_.write(document_)});
    return {Acceptance::people_updated};
  }

  Receipt receive_message(const Item& message, const Step& step) {
    plan_people(false);
    auto [entry, thread] =
        admit({project_, version_, changed_ ? *changed_ : version_.people, document_, message},
              step, arrival_.provenance);
    require_unused_id(message);
    if (project_.ledger.find_thread(thread.id) == nullptr) {
      require_unused_id(document_.items.at(thread.id));
    }
    std::vector<std::string> files =
        store_attachments(project_, document_, message, arrival_.find_file, warnings_);

    // Nothing is refused from here on.
    warn_of_surplus_links(document_, warnings_);
    if (entry.follows == nullptr && &version_ != &project_.versions.back() &&
        !arrival_.provenance.is_archived) {
      warnings_.add(document_.problem(
          "old-framework",
          fmt::format("'{}' starts under version {} of the framework, though there is a version {}",
                      thread.id, version_.number, project_.versions.size()),
          message.line, Severity::warning));
    }
    write_document(message.id);
    entry.record =
        write_entry(writable(project_.journal), entry, thread, version_.write(document_));
    return {Acceptance::stored, describe(project_.ledger.add(std::move(entry), std::move(thread))),
            std::move(files)};
  }

  void plan_people(bool is_project_message) {
    news_ = version_.people.news_in(document_, is_project_message, warnings_);
    for (const Item* added : news_) {
      const auto knows_it = [&](const Version& any) {
        return any.people.known.find(added->id) != nullptr;
      };
      if (std::ranges::none_of(project_.versions, knows_it)) {
        require_unused_id(*added);
      }
    }
    if (news_.empty() && (!is_project_message || version_.people.settled)) {
      return;
    }
    changed_ = version_.people;
    changed_->learn(news_);
    changed_->settled |= is_project_message;
    for (Version& other : project_.versions) {
      if (&other != &version_) {
        updates_.push_back(plan_update(*changed_, other, document_.file));
      }
    }
  }

  void require_unused_id(const Item& item) const {
    if (const std::optional<Instance> other = project_.owner_of_id(item.id)) {
      document_.refuse(
          "id-reused",
          fmt::format("the id '{}' already belongs to a {}", item.id, other->type_name()),
          item.line);
    }
  }

  void write_document(const std::string& owner) {
    write_instances(writable(version_.messages), document_, news_, owner);
    if (changed_) {
      version_.people = std::move(*changed_);
      write_people(writable(project_.journal), version_);
    }
    for (PeopleUpdate& update : updates_) {
      apply_update(writable(project_.journal), std::move(update));
    }
  }

  Project& project_;
  Version& version_;
  Document document_;
  bool lacks_step_;
  const Arrival& arrival_;
  Diagnostics& warnings_;
  Refs<Item> news_;
  /// The people after this document, under its version and under the others.
  std::optional<Participants> changed_;
  std::vector<PeopleUpdate> updates_;
};

} // namespace

Receipt receive(Project& project, ValidDocument valid, const Arrival& arrival,
                Diagnostics& warnings) {
  return Reception(project, std::move(valid), arrival, warnings).receive();
}

} // namespace expressdb::interaction
