#include "core/system/parallel.hpp"
#include "core/text/text.hpp"
#include "part21/structure_parser.hpp"
#include "runtime/model/shape_table.hpp"

#include <expressdb/part21/part21.hpp>

#include <atomic>

namespace expressdb::part21 {
namespace {

/// Reads up to the first instance, and returns what was read beyond.
Chunk read_prologue(Input& input, ParseSettings& settings, StructureParser& structure,
                    Diagnostics& warnings) {
  constexpr std::size_t first_read = std::size_t{16} << 10;
  Chunk rest;
  while (!rest.is_last && !structure.section()) {
    require_statement_size(rest, input.name());
    rest.read(input, std::max(first_read, rest.text().size()), settings.encoding);
    // Up to a `;`, so that no token is cut in two.
    Chunk whole;
    whole.assign_rest(rest, rest.text().data());
    const std::size_t boundary = rest.text().rfind(';') + 1;
    if (!rest.is_last &&
        (boundary != 0 || trim(rest.text()).starts_with("/*") || !structure.is_at_start())) {
      whole.truncate(boundary);
    }
    Scanner scanner(whole, settings);
    structure.parse(whole, scanner, warnings);
    rest.assign_rest(rest, rest.text().data() + (scanner.mark().at - whole.text().data()));
  }
  return rest;
}

std::vector<EntityUse> sample_entities(Input& input, const Chunk& start, bool recover) {
  constexpr std::size_t sample_size = std::size_t{8} << 20;
  Chunk sample;
  sample.append(start.text());
  sample.append(input.peek(sample_size));
  detail::ShapeTable shapes(nullptr);
  const ParseSettings settings{
      .file = {},
      .recover = recover,
      .find_shape = [&](std::span<const ShapePart> parts, bool is_complex) -> const Shape& {
        return shapes.intern(parts, is_complex);
      }};
  try {
    Scanner scanner(sample, settings);
    InstanceParser(settings).parse(sample, scanner, 0);
  } catch (const InputError&) { // NOLINT(bugprone-empty-catch): the reading proper reports it
  }
  std::vector<EntityUse> uses;
  for (const Shape* shape : shapes.all()) {
    for (const ShapePart& part : shape->parts) {
      uses.push_back({part.name, shape->is_complex ? std::nullopt
                                                   : std::optional<std::size_t>(part.value_count)});
    }
  }
  return uses;
}

/// What the workers of one import share. Apart from `section`, the pipeline guards it.
struct Reading {
  Input& input;
  const ReadOptions& options;
  const ParseSettings& settings;
  StructureParser& structure;
  Loader& loader;
  Chunker chunker;
  /// That which the next chunk most likely starts in.
  std::atomic<std::uint32_t> section = 0;
  /// From the start of a statement that no chunk so far has finished.
  Chunk unfinished{};
  /// It is tried again at twice the size, which keeps the whole linear.
  std::size_t next_try_size = 0;
  FileHeader header{};
};

/// Parses a chunk on the guess that it starts between two instances. When its turn comes it knows,
/// and parses again if the guess was wrong.
class ReadWorker final : public PipelineWorker {
public:
  explicit ReadWorker(Reading& reading) : reading_(reading), parser_(reading.settings) {}

  bool take() override {
    section_ = reading_.section;
    const bool has_more = reading_.chunker.next(chunk_);
    if (const auto fraction = reading_.input.fraction_read();
        fraction && reading_.options.progress) {
      // Merging and writing take the rest of the time.
      reading_.options.progress(*fraction * 0.7);
    }
    return has_more;
  }

  void work() override {
    failure_ = nullptr;
    try {
      scanner_.emplace(chunk_, reading_.settings);
      parser_.parse(chunk_, *scanner_, section_);
      reading_.loader.prepare(parser_.batch);
    } catch (const InputError&) {
      failure_ = std::current_exception();
    }
  }

  void deliver() override {
    Chunk& unfinished = reading_.unfinished;
    if (unfinished.text().empty() && reading_.structure.section() == section_) {
      if (failure_) {
        std::rethrow_exception(failure_);
      }
      store();
      read_to_end(chunk_, *scanner_);
      return;
    }
    parser_.batch.clear();
    parser_.warnings = {};
    if (unfinished.text().empty()) {
      unfinished.assign_rest(chunk_, chunk_.text().data());
    } else {
      unfinished.append(chunk_.text());
      unfinished.is_last = chunk_.is_last;
    }
    if (unfinished.is_last || unfinished.text().size() >= reading_.next_try_size) {
      Scanner scanner(unfinished, reading_.settings);
      read_to_end(unfinished, scanner);
    }
    require_statement_size(unfinished, reading_.settings.file);
  }

private:
  void store() {
    reading_.loader.diagnostics().merge(std::exchange(parser_.warnings, {}));
    reading_.loader.store(parser_.batch);
  }

  void read_to_end(const Chunk& chunk, Scanner& scanner) {
    StructureParser& structure = reading_.structure;
    Diagnostics& warnings = reading_.loader.diagnostics();
    for (bool goes_on = true; goes_on && scanner.mark().at != scanner.end();) {
      if (const std::optional<std::uint32_t> section = structure.section()) {
        reading_.section = *section;
        goes_on = parser_.parse(chunk, scanner, *section);
        store();
      }
      goes_on = goes_on && structure.parse(chunk, scanner, warnings);
    }
    if (chunk.is_last) {
      reading_.header = structure.finish(chunk, warnings);
    } else if (scanner.mark().at == scanner.end()) {
      reading_.unfinished.truncate(0);
    } else {
      reading_.unfinished.assign_rest(chunk, scanner.mark().at);
    }
    reading_.next_try_size = 2 * reading_.unfinished.text().size();
  }

  Reading& reading_;
  InstanceParser parser_;
  Chunk chunk_;
  std::uint32_t section_ = 0;
  std::optional<Scanner> scanner_;
  std::exception_ptr failure_;
};

} // namespace

MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  const ReadOptions& options) {
  Diagnostics warnings = input.warnings();
  ParseSettings settings{input.name(), options.recover};
  settings.encoding.settle(input, options.encoding, warnings);
  const bool is_known = settings.encoding.kind() != FileEncoding::Kind::undecided;
  StructureParser structure(settings);
  Chunk start = read_prologue(input, settings, structure, warnings);
  settings.allows_utf8 = is_known || structure.is_edition_3();

  const HeaderEntry* named = structure.header().find("FILE_SCHEMA");
  const SchemaRequest request{structure.header().schema_names(),
                              [&] { return sample_entities(input, start, options.recover); },
                              {settings.file, named != nullptr ? named->line : 0}};
  const SchemaPtr schema = choose_schema(options, request, warnings);
  settings.schema = schema.get();
  for (EntityId entity = 0; schema && options.skips && entity < schema->entities.size(); ++entity) {
    settings.is_skipped.push_back(options.skips(*schema, entity));
  }
  Loader loader(transaction, model_name, schema, settings.file, options, std::move(warnings));
  settings.find_shape = [&](std::span<const ShapePart> parts, bool is_complex) -> const Shape& {
    return loader.shape(parts, is_complex);
  };
  Reading reading{input,     options, settings,
                  structure, loader,  {input, settings.encoding, std::move(start)}};
  run_pipeline([&] { return std::make_unique<ReadWorker>(reading); }, WorkerWeight::light,
               most_loading_threads);
  return loader.finish(std::move(reading.header));
}

MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  SchemaPtr schema) {
  return read(transaction, model_name, std::move(input), {.schema = std::move(schema)});
}

} // namespace expressdb::part21
