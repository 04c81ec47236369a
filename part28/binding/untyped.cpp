#include "part28/binding/untyped.hpp"

#include "core/text/text.hpp"
#include "part28/binding/lexical.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace expressdb::part28 {
namespace {

struct UntypedKind {
  std::string_view name;
  /// How its text is read, if it is a simple value.
  TypeKind simple = TypeKind::generic;
};

/// In the order of `ValueKind`.
constexpr std::array<UntypedKind, 12> untyped_kinds = {{{"unset"},
                                                        {"derived"},
                                                        {"integer", TypeKind::integer},
                                                        {"real", TypeKind::real},
                                                        {"logical", TypeKind::logical},
                                                        {"string", TypeKind::string},
                                                        {"binary", TypeKind::binary},
                                                        {"enumeration", TypeKind::enumeration},
                                                        {"reference"},
                                                        {"list"},
                                                        {"typed"},
                                                        {"verbatim"}}};

/// Part 21 writes such a token as it is, so it must not be able to end a record.
bool is_one_token(std::string_view token) {
  if (token.starts_with('<')) {
    return token.find('>') == token.size() - 1;
  }
  return !token.empty() && std::ranges::all_of(token, [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view("+-._#@").find(c) != std::string::npos;
  });
}

struct UntypedReader {
  ValueWriter& out;
  const std::string& file;
  Numbering& numbering;

  void read(const xml::Node& element, unsigned depth) {
    if (depth >= value_format::max_nesting || !read_kind(element, depth)) {
      throw InputError("xml-value",
                       fmt::format("<{}> is no well-formed untyped value", element.name),
                       {file, element.line});
    }
  }

  bool read_kind(const xml::Node& element, unsigned depth) {
    const auto* kind = std::ranges::find(untyped_kinds, element.attribute("kind").value_or(""),
                                         &UntypedKind::name);
    if (kind == untyped_kinds.end()) {
      return false;
    }
    switch (static_cast<ValueKind>(kind - untyped_kinds.begin())) {
    case ValueKind::unset: out.unset(); break;
    case ValueKind::derived: out.derived(); break;
    case ValueKind::reference:
      out.reference(numbering.refer(trim(element.text), element.line));
      break;
    case ValueKind::verbatim: out.verbatim(element.text); return is_one_token(element.text);
    case ValueKind::list: {
      const std::size_t start = out.begin_list();
      for (const xml::Node& child : element.children) {
        read(child, depth + 1);
      }
      out.end_list(start, element.children.size());
      return true;
    }
    case ValueKind::typed: {
      const std::string name = to_upper(element.attribute("type").value_or(""));
      if (element.children.size() != 1 || !is_user_keyword(name)) {
        return false;
      }
      out.type_name(name);
      read(element.children.front(), depth + 1);
      return true;
    }
    default: {
      const std::string extra_bits = element.attribute("extraBits").value_or("0");
      return element.children.empty() && extra_bits.size() == 1 &&
             parse_simple(out, element.text, kind->simple, Spelling::whole,
                          static_cast<std::size_t>(extra_bits[0] - '0')) == Parsed::value;
    }
    }
    return element.children.empty();
  }
};

void write_untyped_at(xml::Writer& out, ValueView value,
                      const std::function<std::string(InstanceId)>& id_of, unsigned depth) {
  if (depth > value_format::max_nesting) {
    throw_damaged("values are nested too deeply");
  }
  const UntypedKind& kind = untyped_kinds.at(static_cast<std::size_t>(value.kind()));
  out.attribute("kind", kind.name);
  const auto write_child = [&](ValueView child) {
    write_untyped_at(out.open("u:value"), child, id_of, depth + 1);
    out.close();
  };
  if (value.kind() == ValueKind::list) {
    std::ranges::for_each(value.as_list(), write_child);
  } else if (value.kind() == ValueKind::typed) {
    out.attribute("type", value.type_name());
    write_child(value.typed_value());
  } else if (value.kind() == ValueKind::reference) {
    out.text(id_of(value.as_reference()));
  } else if (value.kind() == ValueKind::verbatim) {
    out.text(value.as_verbatim());
  } else if (kind.simple != TypeKind::generic) {
    if (value.kind() == ValueKind::binary) {
      out.attribute("extraBits", std::to_string(extra_bits_of(value)));
    }
    ByteBuffer text;
    append_simple(text, value, kind.simple, Spelling::whole);
    out.text(text.view());
  }
}

} // namespace

void write_untyped(xml::Writer& out, ValueView value,
                   const std::function<std::string(InstanceId)>& id_of) {
  write_untyped_at(out, value, id_of, 0);
}

void read_untyped(ValueWriter& out, const xml::Node& element, const std::string& file,
                  Numbering& numbering) {
  UntypedReader{out, file, numbering}.read(element, 0);
}

} // namespace expressdb::part28
