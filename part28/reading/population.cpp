#include "part28/reading/population.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <unordered_set>

namespace expressdb::part28 {
namespace {

constexpr std::size_t spool_piece_size = std::size_t{1} << 20;

} // namespace

Population::Population(Loader& loader, const Schema& schema, std::string file)
    : loader_(loader), schema_(schema), file_(file), numbering_(std::move(file)) {}

void Population::warn(std::string_view code, std::uint64_t line, std::string message,
                      std::string_view topic) {
  loader_.diagnostics().add_summed({.severity = Severity::warning,
                                    .code = std::string(code),
                                    .message = std::move(message),
                                    .place = {file_, line}},
                                   topic);
}

void Population::add(InstanceId id, const Shape& shape, std::uint64_t line,
                     std::string_view text_id, bool waits) {
  if (!waits) {
    batch_.add(id, shape, line, text_id);
    if (batch_.is_full()) {
      loader_.store(batch_);
    }
    return;
  }
  shapes_.resize(std::max(shapes_.size(), shape.id + std::size_t{1}));
  shapes_[shape.id] = &shape;
  waiting_.append_fixed(id);
  waiting_.append_varint(shape.id);
  waiting_.append_varint(line);
  waiting_.append_text(text_id);
  waiting_.append_text(staged_.buffer().view());
  staged_.clear();
  if (waiting_.size() >= spool_piece_size) {
    if (!spool_) {
      spool_ = open_temporary_file();
    }
    write_fully(spool_.get(), waiting_.view(), temporary_file_name);
    spooled_sizes_.push_back(waiting_.size());
    waiting_.clear();
  }
}

void Population::finish() {
  numbering_.close([this](const std::string& id, std::uint64_t line) {
    warn("dangling-reference", line, fmt::format("no element has the id '{}'", id), "text id");
  });
  for (Link& link : links_) {
    link.source = numbering_.settled(link.source);
    link.target = numbering_.settled(link.target);
  }
  std::ranges::stable_sort(links_, {}, [](const Link& link) {
    return std::tuple(link.source, link.attribute, link.position);
  });
  if (spool_) {
    seek(spool_.get(), 0, temporary_file_name);
  }
  std::string piece;
  for (const std::size_t size : spooled_sizes_) {
    piece.resize(size);
    piece.resize(read_fully(spool_.get(), piece.data(), size, temporary_file_name));
    release(piece);
  }
  release(waiting_.view());
  loader_.store(batch_);
  for (const Link& link : links_) {
    if (link.attribute != no_id) {
      const std::string& name = schema_.attributes[link.attribute].name;
      warn("syntax-inverse", link.line,
           fmt::format("this inverse attribute is left out: it names no instance whose {} it "
                       "could set",
                       name),
           name);
    }
  }
}

void Population::release(std::string_view records) {
  for (ByteReader reader(records); !reader.at_end();) {
    const InstanceId id = numbering_.settled(reader.fixed<InstanceId>());
    const Shape& shape = *shapes_.at(reader.varint());
    const std::uint64_t line = reader.varint();
    const std::string_view text_id = reader.text();
    const std::span<Link> links = std::ranges::equal_range(links_, id, {}, &Link::source);
    std::size_t position = 0;
    for (const ValueView value : ValueSequence(reader.text())) {
      const AttributeId attribute = shape.slots[position++].original;
      const auto states_it = [&](const Link& link) { return link.attribute == attribute; };
      const auto first = std::ranges::find_if(links, states_it);
      if (first == links.end() || attribute == no_id) {
        copy_settled(batch_.values(), value);
        continue;
      }
      staged_.clear();
      copy_settled(staged_, value);
      copy_linked(batch_.values(), *staged_.values().begin(),
                  {first, std::find_if_not(first, links.end(), states_it)});
    }
    add(id, shape, line, text_id, false);
  }
}

void Population::copy_settled(ValueWriter& out, ValueView value) {
  const ValueKind kind = value_format::kind_of(value.encoded());
  if (kind == ValueKind::reference) {
    out.reference(numbering_.settled(value_format::reference_of(value.encoded())));
  } else if (kind == ValueKind::typed) {
    out.type_name(value.type_name());
    copy_settled(out, value.typed_value());
  } else if (kind == ValueKind::list) {
    const std::size_t start = out.begin_list();
    for (const ValueView element : value.as_list()) {
      copy_settled(out, element);
    }
    out.end_list(start, value.as_list().size());
  } else {
    out.copy(value);
  }
}

void Population::copy_linked(ValueWriter& out, ValueView value, std::span<Link> links) {
  const Attribute& attribute = schema_.attributes[links.front().attribute];
  std::unordered_set<InstanceId> present;
  value_format::for_each_reference(value.encoded(), [&](InstanceId id) { present.insert(id); });
  if (schema_.resolve(attribute.type).is_aggregate() &&
      (value.is_unset() || value.kind() == ValueKind::list)) {
    const ValueSequence elements = value.is_unset() ? ValueSequence() : value.as_list();
    const std::size_t start = out.begin_list();
    std::size_t count = elements.size();
    out.buffer().append(elements.encoded());
    for (const Link& link : links) {
      if (present.insert(link.target).second) {
        out.reference(link.target);
        ++count;
      }
    }
    out.end_list(start, count);
  } else if (value.is_unset()) {
    out.reference(links.front().target);
    present.insert(links.front().target);
  } else {
    out.copy(value);
  }
  for (Link& link : links) {
    link.attribute = no_id;
    if (!present.contains(link.target)) {
      warn("syntax-inverse", link.line,
           fmt::format("this inverse attribute is left out: {} of #{} has another value",
                       attribute.name, link.source),
           attribute.name);
    }
  }
}

} // namespace expressdb::part28
