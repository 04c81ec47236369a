#include "standards/iso29481_3/report/bpmn.hpp"

#include "core/text/text.hpp"
#include "xml/tree.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace expressdb::idm {
namespace {

double coordinate(const xml::Node& element, std::string_view name) {
  const std::string text = element.attribute(name).value_or("");
  double number = 0;
  fast_float::from_chars(text.data(), text.data() + text.size(), number);
  return std::isfinite(number) ? std::clamp(number, -1e6, 1e6) : 0;
}

struct Box {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  static Box of(const xml::Node& bounds) {
    return {coordinate(bounds, "x"), coordinate(bounds, "y"), coordinate(bounds, "width"),
            coordinate(bounds, "height")};
  }
  [[nodiscard]] double middle_x() const { return x + width / 2; }
  [[nodiscard]] double middle_y() const { return y + height / 2; }
};

std::vector<std::string> wrapped_lines(std::string_view text, double width) {
  constexpr double character_width = 6.5;
  std::vector<std::string> lines;
  for (text = trim(text); !text.empty();) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n"));
    if (lines.empty() ||
        (count_characters(lines.back()) + 1 + count_characters(word)) * character_width > width) {
      lines.emplace_back(word);
    } else {
      lines.back() += ' ' + std::string(word);
    }
    text = trim(text.substr(word.size()));
  }
  return lines;
}

class BpmnPainter {
public:
  BpmnPicture paint(const xml::Node& definitions) {
    index(definitions);
    const xml::Node* diagram = definitions.child("BPMNDiagram");
    const xml::Node* plane = diagram == nullptr ? nullptr : diagram->child("BPMNPlane");
    if (plane == nullptr) {
      return picture_;
    }
    for (const xml::Node& drawn : plane->children) {
      const auto found = elements_.find(drawn.attribute("bpmnElement").value_or(""));
      if (found == elements_.end()) {
        continue;
      }
      if (const xml::Node* bounds = drawn.child("Bounds")) {
        paint_shape(drawn, *found->second, Box::of(*bounds));
      } else {
        paint_edge(drawn, *found->second);
      }
    }
    if (left_ < right_) {
      picture_.svg = fmt::format(
          R"(<svg class="bpmn" role="img" viewBox="{} {} {} {}" width="{}"><marker id="arrow" )"
          R"(viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto">)"
          R"(<path d="M0 0L8 4L0 8z"/></marker>{}{}</svg>)",
          left_ - 8, top_ - 8, right_ - left_ + 16, bottom_ - top_ + 16, right_ - left_ + 16,
          shapes_, labels_);
    }
    return picture_;
  }

private:
  void index(const xml::Node& element) {
    if (const auto id = element.attribute("id")) {
      elements_.emplace(*id, &element);
      const xml::Node* annotation = element.child("text");
      picture_.names.emplace(*id, annotation != nullptr ? annotation->text
                                                        : element.attribute("name").value_or(""));
    }
    for (const xml::Node& child : element.children) {
      index(child);
    }
  }

  void cover(const Box& box) {
    left_ = std::min(left_, box.x);
    top_ = std::min(top_, box.y);
    right_ = std::max(right_, box.x + box.width);
    bottom_ = std::max(bottom_, box.y + box.height);
  }

  void paint_shape(const xml::Node& drawn, const xml::Node& element, const Box& box) {
    const std::string_view kind = element.local_name();
    const auto [x, y, width, height] = box;
    const auto rectangle = [&](std::string_view style, int radius) {
      shapes_ += fmt::format(R"(<rect class="{}" x="{}" y="{}" width="{}" height="{}" rx="{}"/>)",
                             style, box.x, box.y, box.width, box.height, radius);
    };
    cover(box);
    Box label{box.middle_x() - 45, y + height + 4, 90, 28};
    bool is_upright = false;
    if (kind == "participant" || kind == "lane") {
      rectangle("pool", 0);
      is_upright = drawn.attribute("isHorizontal") != "false";
      label =
          is_upright ? Box{x + 15 - height / 2, box.middle_y(), height, 0} : Box{x, y, width, 30};
    } else if (kind.ends_with("Event")) {
      shapes_ +=
          fmt::format(R"(<circle class="{}" cx="{}" cy="{}" r="{}"/>)",
                      kind == "endEvent" ? "end" : "", box.middle_x(), box.middle_y(), width / 2);
    } else if (kind.ends_with("Gateway")) {
      shapes_ += fmt::format(R"(<polygon points="{0},{1} {2},{3} {4},{1} {2},{5}"/>)", x,
                             box.middle_y(), box.middle_x(), y, x + width, y + height);
    } else if (kind.starts_with("data")) {
      shapes_ += fmt::format(R"(<polygon class="data" points="{0},{1} {2},{1} {3},{4} {3},{5} )"
                             R"({0},{5}"/>)",
                             x, y, x + width - 10, x + width, y + 10, y + height);
    } else {
      const bool is_frame = kind == "group" || kind == "textAnnotation";
      rectangle(is_frame ? "pool dashed" : "", 8);
      label = drawn.attribute("isExpanded") == "true" ? Box{x, y, width, 30} : box;
    }
    paint_label(drawn, element, label, is_upright);
  }

  void paint_edge(const xml::Node& drawn, const xml::Node& element) {
    std::string points;
    const auto waypoints = drawn.children_named("waypoint");
    for (const xml::Node* waypoint : waypoints) {
      const Box point = Box::of(*waypoint);
      cover(point);
      points += fmt::format("{},{} ", point.x, point.y);
    }
    if (!waypoints.empty()) {
      shapes_ += fmt::format(R"svg(<polyline class="{}" marker-end="url(#arrow)" points="{}"/>)svg",
                             element.local_name() == "sequenceFlow" ? "" : "dashed", points);
      const Box middle = Box::of(*waypoints[(waypoints.size() - 1) / 2]);
      paint_label(drawn, element, {middle.x, middle.y - 20, 90, 14}, false);
    }
  }

  void paint_label(const xml::Node& drawn, const xml::Node& element, Box box, bool is_upright) {
    constexpr double line_height = 14;
    const xml::Node* label = drawn.child("BPMNLabel");
    if (label != nullptr && label->child("Bounds") != nullptr && !is_upright) {
      box = Box::of(*label->child("Bounds"));
    }
    const auto lines =
        wrapped_lines(picture_.names[*element.attribute("id")], std::max(box.width, 90.0));
    if (!lines.empty() && !is_upright) {
      cover(box);
    }
    double offset = 4 - line_height * (static_cast<double>(lines.size()) - 1) / 2;
    for (const std::string& line : lines) {
      labels_ += fmt::format(
          R"svg(<text y="{}" transform="translate({} {}) rotate({})">{}</text>)svg", offset,
          box.middle_x(), box.middle_y(), is_upright ? -90 : 0, escape_markup(line));
      offset += line_height;
    }
  }

  std::map<std::string, const xml::Node*> elements_;
  BpmnPicture picture_;
  std::string shapes_;
  std::string labels_;
  double left_ = HUGE_VAL;
  double top_ = HUGE_VAL;
  double right_ = -HUGE_VAL;
  double bottom_ = -HUGE_VAL;
};

} // namespace

BpmnPicture draw_bpmn(const std::string& text) {
  try {
    return BpmnPainter().paint(xml::read_tree(Input::from_text(text), {"UTF-8"}));
  } catch (const InputError&) {
    return {};
  }
}

} // namespace expressdb::idm
