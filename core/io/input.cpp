#include "core/io/byte_source.hpp"
#include "core/system/cancellation.hpp"
#include "core/text/encoding.hpp"

#include <expressdb/core/input.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <istream>

namespace expressdb {
namespace {

constexpr std::size_t input_piece_size = std::size_t{1} << 16;

/// 0 for a pipe.
std::uint64_t regular_size(const FileDescriptor& file) {
  const FileStatus status = file.status();
  return status.is_regular ? status.size : 0;
}

class FileSource final : public ByteSource {
public:
  FileSource(FileDescriptor file, std::string name)
      : file_(std::move(file)), name_(std::move(name)), size_(regular_size(file_)) {}

  [[nodiscard]] std::optional<double> fraction_read() const override {
    if (size_ == 0) {
      return std::nullopt;
    }
    return std::min(1.0, static_cast<double>(done_) / static_cast<double>(size_));
  }
  [[nodiscard]] const FileDescriptor& file() const { return file_; }

private:
  std::size_t produce(char* buffer, std::size_t size) override {
    const std::size_t count = read_fully(file_.get(), buffer, size, name_);
    done_ += count;
    return count;
  }

  FileDescriptor file_;
  std::string name_;
  std::uint64_t size_;
  std::uint64_t done_ = 0;
};

class TextSource final : public ByteSource {
public:
  explicit TextSource(std::string text) : text_(std::move(text)) {}

  [[nodiscard]] std::optional<double> fraction_read() const override {
    return static_cast<double>(done_ + 1) / static_cast<double>(text_.size() + 1);
  }

private:
  std::size_t produce(char* buffer, std::size_t size) override {
    const std::size_t count = text_.copy(buffer, size, done_);
    done_ += count;
    return count;
  }

  std::string text_;
  std::size_t done_ = 0;
};

class StreamSource final : public ByteSource {
public:
  StreamSource(std::istream& stream, std::string name) : stream_(stream), name_(std::move(name)) {}

  [[nodiscard]] std::optional<double> fraction_read() const override { return std::nullopt; }

private:
  std::size_t produce(char* buffer, std::size_t size) override try {
    if (stream_.fail()) {
      throw std::ios::failure("it is not open, or has failed before");
    }
    // From the buffer, for which the end is no failure, whatever exceptions the stream has set.
    return static_cast<std::size_t>(stream_.rdbuf()->sgetn(buffer, std::streamsize(size)));
  } catch (const std::ios::failure& failure) {
    throw SystemError("system", fmt::format("cannot read the stream: {}", failure.what()), {name_});
  }

  std::istream& stream_;
  std::string name_;
};

class TranscodingSource final : public ByteSource {
public:
  TranscodingSource(ByteSourcePtr encoded, std::string encoding, std::string name,
                    std::optional<char> stand_in = {})
      : encoded_(std::move(encoded)), encoding_(std::move(encoding)), name_(std::move(name)),
        transcoder_(encoding_), stand_in_(stand_in) {
    warnings = encoded_->warnings;
  }

  [[nodiscard]] std::optional<double> fraction_read() const override {
    return encoded_->fraction_read();
  }

private:
  std::size_t produce(char* buffer, std::size_t size) override {
    while (used_ == converted_.size()) {
      if (!convert_more()) {
        return 0;
      }
    }
    const std::size_t count = converted_.copy(buffer, size, used_);
    used_ += count;
    return count;
  }

  bool convert_more() {
    const std::size_t left_over = pending_.size();
    pending_.resize(left_over + input_piece_size);
    const std::size_t count = encoded_->read(pending_.data() + left_over, input_piece_size);
    pending_.resize(left_over + count);
    converted_.clear();
    used_ = 0;
    std::string_view rest = pending_;
    while (!transcoder_.convert(rest, converted_) || (count == 0 && !rest.empty())) {
      if (!stand_in_) {
        throw InputError("bad-encoding", fmt::format("the text is not valid {}", encoding_),
                         {name_, line_ + std::ranges::count(converted_, '\n')});
      }
      converted_ += *stand_in_;
      const std::size_t unit = encoding_.starts_with("UTF-32")   ? 4
                               : encoding_.starts_with("UTF-16") ? 2
                                                                 : 1;
      rest.remove_prefix(std::min(unit, rest.size()));
    }
    line_ += static_cast<std::uint64_t>(std::ranges::count(converted_, '\n'));
    pending_.erase(0, pending_.size() - rest.size());
    return count != 0 || !converted_.empty();
  }

  ByteSourcePtr encoded_;
  std::string encoding_;
  std::string name_;
  Transcoder transcoder_;
  std::optional<char> stand_in_;
  std::string pending_;
  std::string converted_;
  std::size_t used_ = 0;
  std::uint64_t line_ = 1;
};

bool is_zip(ByteSource& source) {
  return source.peek(4) == "PK\x03\x04" || source.peek(4) == "PK\x05\x06";
}

ByteSourcePtr unpacked(ByteSourcePtr source, const std::string& name) {
  if (source->peek(2) == "\x1F\x8B") {
    return gunzip(std::move(source), name);
  }
  if (!is_zip(*source)) {
    return source;
  }
  // A zip file is read from its end, which a pipe does not allow.
  const FileDescriptor copy = open_temporary_file();
  std::string piece(input_piece_size, '\0');
  while (const std::size_t count = source->read(piece.data(), piece.size())) {
    write_fully(copy.get(), {piece.data(), count}, "a temporary copy of " + name);
  }
  return unzip(copy, name);
}

} // namespace

struct Input::State {
  std::string name;
  ByteSourcePtr source;
};

Input::Input(const std::filesystem::path& path) : state_(std::make_unique<State>()) {
  state_->name = path == "-" ? "<stdin>" : path.string();
  auto file = std::make_unique<FileSource>(open_for_reading(path), name());
  state_->source = file->fraction_read() && is_zip(*file) ? unzip(file->file(), name())
                                                          : unpacked(std::move(file), name());
}

Input::Input(std::istream& stream, std::string name) : state_(std::make_unique<State>()) {
  state_->source = unpacked(std::make_unique<StreamSource>(stream, name), name);
  state_->name = std::move(name);
}

Input Input::from_text(std::string text, std::string name) {
  ByteSourcePtr source = unpacked(std::make_unique<TextSource>(std::move(text)), name);
  return Input(std::make_unique<State>(State{std::move(name), std::move(source)}));
}

Input::Input(std::unique_ptr<State> state) : state_(std::move(state)) {}
Input::Input(Input&& other) noexcept = default;
Input& Input::operator=(Input&& other) noexcept = default;
Input::~Input() = default;

const std::string& Input::name() const {
  return state_->name;
}

const Diagnostics& Input::warnings() const {
  return state_->source->warnings;
}

std::string_view Input::peek(std::size_t size) {
  return state_->source->peek(size);
}

std::size_t Input::read(char* buffer, std::size_t size) {
  throw_if_cancelled();
  return state_->source->read(buffer, size);
}

void Input::transcode_from(const std::string& encoding) {
  state_->source = std::make_unique<TranscodingSource>(std::move(state_->source), encoding, name());
}

void Input::transcode_from(const std::string& encoding, char stand_in) {
  state_->source =
      std::make_unique<TranscodingSource>(std::move(state_->source), encoding, name(), stand_in);
}

std::optional<double> Input::fraction_read() const {
  return state_->source->fraction_read();
}

} // namespace expressdb
