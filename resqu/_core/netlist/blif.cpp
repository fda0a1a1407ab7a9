// Reads the Berkeley Logic Interchange Format. Each instance of a model reads that model's lines again.
#include <map>

#include "netlist/nets.hpp"

namespace resqu::netlist {

namespace {

using std::string_view;

constexpr int most_nested_models = 500;

// Remarks on timing and layout, which do not change the functions.
constexpr string_view ignored[] = {".area",
                                   ".attr",
                                   ".clock",
                                   ".cname",
                                   ".default_input_arrival",
                                   ".default_input_drive",
                                   ".default_output_load",
                                   ".default_output_required",
                                   ".delay",
                                   ".input_arrival",
                                   ".input_drive",
                                   ".output_load",
                                   ".output_required",
                                   ".param",
                                   ".wire",
                                   ".wire_load_slope"};

class BlifParser {
public:
    BlifParser(string_view text, Progress& progress) : text_(text), progress_(progress), nets_(text) {}

    Module read() && {
        find_models();
        const string_view name = enter(0);
        statements({});
        for (const auto& [state, latch] : latches_) nets_.add_latch(state, latch);
        if (starts(".exdc")) dont_cares();
        return std::move(nets_).finish(name, further_, false, progress_);
    }

private:
    // What the lines that are being read belong to: the first model, an instance of another, or `.exdc`.
    struct Scope {
        std::string prefix;                                     // of its nets; empty in the first model
        std::vector<std::pair<string_view, Edge>> connections;  // of an instance: its ports with their nets
        int depth = 0;
    };

    void find_models() {
        bool is_open = true;
        next_line();
        for (const size_t first = nets_.offset; !words_.empty(); next_line()) {
            if (starts(".model")) {
                if (is_open && nets_.offset != first) fail("expected '.end' before the next model");
                if (!models_.emplace(words_.size() > 1 ? words_[1] : "", nets_.offset).second)
                    fail("two models have this name");
            } else if (!is_open) {
                fail("expected '.model' or the end of the file after '.end', found " + quoted(words_[0]));
            }
            is_open = !starts(".end");
        }
        if (is_open) fail("the file ends before '.end'; it may have been cut short");
    }

    // Moves to the first statement of the model at `offset`, and gives its name.
    string_view enter(size_t offset) {
        at_ = offset;
        next_line();
        if (!starts(".model")) return "";
        const string_view name = words_.size() > 1 ? words_[1] : "";
        next_line();
        return name;
    }

    void statements(Scope scope) {
        std::swap(scope, scope_);
        while (!starts(".end") && !starts(".exdc")) statement();
        if (starts(".exdc") && !scope_.prefix.empty()) fail("only the first model may have '.exdc', and only one");
        if (!scope_.connections.empty()) fail("the model has no port " + quoted(scope_.connections[0].first));
        std::swap(scope, scope_);
    }

    Net net(string_view name) {
        if (scope_.prefix.empty()) return nets_.net({name});
        const std::string whole = scope_.prefix + std::string(name);
        const Net* known = nets_.find(whole);
        return known ? *known : nets_.net({nets_.keep(whole)});
    }

    void statement() {
        if (starts(".names")) return table();
        if (starts(".inputs") || starts(".outputs")) {
            for (size_t at = 1; at < words_.size(); ++at) port(words_[at], starts(".inputs"));
        } else if (starts(".subckt")) {
            instance();
        } else if (starts(".latch")) {
            latch();
        } else if (starts(".gate") || starts(".mlatch") || starts(".search")) {
            fail(quoted(words_[0]) + " needs another file. Write the circuit with '.names', as ABC's 'strash' does");
        } else if (std::find(std::begin(ignored), std::end(ignored), words_[0]) == std::end(ignored)) {
            fail("expected '.inputs', '.outputs', '.names' or '.end', found " + quoted(words_[0]));
        }
        next_line();
    }

    void port(string_view name, bool is_input) {
        const Net own = net(name);
        if (scope_.prefix.empty()) {
            if (is_input) inputs_.push_back(own);
            return is_input ? nets_.add_input(own) : nets_.add_output(own);
        }
        auto& open = scope_.connections;
        for (size_t at = open.size(); at-- > 0;) {
            if (open[at].first != name) continue;
            is_input ? nets_.drive(own.bit(0), open[at].second) : nets_.drive(open[at].second, own.bit(0));
            open.erase(open.begin() + at);
        }
    }

    void instance() {
        const auto model = models_.find(words_.size() > 1 ? words_[1] : "");
        if (words_.size() < 2 || model == models_.end()) fail("expected the name of a model of this file");
        if (scope_.depth >= most_nested_models) fail("the models are nested too deeply. Does one contain itself?");
        // No name in the file has a blank, so these are new.
        Scope inner{std::string(model->first) + " " + std::to_string(++instances_) + " ", {}, scope_.depth + 1};
        for (size_t at = words_.size(); at-- > 2;) {
            const size_t sign = words_[at].find('=');
            if (sign == string_view::npos || sign + 1 == words_[at].size())
                fail("expected PORT=SIGNAL, found " + quoted(words_[at]));
            inner.connections.emplace_back(words_[at].substr(0, sign), net(words_[at].substr(sign + 1)).bit(0));
        }
        nets_.spend(1);
        const size_t next = at_;
        enter(model->second);
        statements(std::move(inner));
        at_ = next;
    }

    // .latch NEXT STATE [TYPE CLOCK] [INITIAL]
    void latch() {
        const size_t count = words_.size();
        if (count < 3 || count > 6) fail("expected '.latch', its input and output, and perhaps a clock and a value");
        const string_view initial = count % 2 ? "3" : words_.back();
        if (initial.size() > 1 || initial[0] < '0' || initial[0] > '3') fail("a latch starts as 0, 1, 2 or 3");
        const bool has_clock = count > 4 && words_[4] != "NIL";
        further_.push_back(net(words_[1]).bit(0));
        further_.push_back(has_clock ? net(words_[4]).bit(0) : false_edge);
        latches_.push_back({net(words_[2]), {count > 4 ? words_[3] : "", initial[0], u32(nets_.offset)}});
    }

    // A second network on the same inputs, whose outputs are 1 where those of the first do not count.
    void dont_cares() {
        const size_t latches = latches_.size();
        scope_.prefix = "exdc: ";
        for (const Net& input : inputs_) nets_.drive(net(input.name).bit(0), input.bit(0));
        next_line();
        statements({scope_.prefix, {}, 0});
        if (latches_.size() > latches) fail("'.exdc' can have no latch");
        for (const Net& output : nets_.outputs()) {
            const Edge own = net(output.name).bit(0);
            further_.push_back(nets_.is_driven(own) ? own : false_edge);
        }
    }

    // The rows list the cubes in which the last signal is 1, or else those in which it is 0.
    void table() {
        if (words_.size() < 2) fail("expected the signals of the table after '.names'");
        const size_t heading = nets_.offset;
        const bool is_x = words_.back() == "$undef";  // Yosys's word for x, with an empty table
        signals_.clear();
        for (size_t at = 1; at < words_.size(); ++at) signals_.push(net(words_[at]).bit(0));
        const Edge target = signals_.pop();
        Edge cover = is_x ? nets_.unknown() : false_edge;
        string_view value;
        for (next_line(); !words_.empty() && words_[0][0] != '.'; next_line()) {
            const string_view pattern = signals_.empty() ? "" : words_[0];
            if (words_.size() != (signals_.empty() ? 1 : 2) || pattern.size() != signals_.size() ||
                pattern.find_first_not_of("01-") != string_view::npos || (words_.back() != "0" && words_.back() != "1"))
                fail("expected a row with 0, 1 or - for each of " + std::to_string(signals_.size()) +
                     " inputs, and then 0 or 1");
            if (!value.empty() && value != words_.back()) fail("the table has rows for both 0 and 1");
            value = words_.back();
            cover = cover == false_edge ? cube(pattern) : nets_.disjoin(cover, cube(pattern));
        }
        const size_t next = std::exchange(nets_.offset, heading);
        nets_.drive(target, value == "0" ? ~cover : cover);
        nets_.offset = next;
    }

    Edge cube(string_view pattern) {
        Edge all = true_edge;
        for (size_t at = 0; at < pattern.size(); ++at) {
            if (pattern[at] == '-') continue;
            const Edge literal = pattern[at] == '1' ? signals_[at] : ~signals_[at];
            all = all == true_edge ? literal : nets_.conjoin(all, literal);
        }
        return all;
    }

    // Reads the words of the next line that has any. A backslash at the end of a line joins it to the next.
    void next_line() {
        words_.clear();
        for (bool goes_on = true; at_ < text_.size() && (goes_on || words_.empty());) {
            if (words_.empty()) nets_.offset = at_;
            string_view line = text_.substr(at_, text_.find('\n', at_) - at_);
            at_ += line.size() + 1;
            line = line.substr(0, line.find('#'));
            while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
            goes_on = !line.empty() && line.back() == '\\';
            line.remove_suffix(goes_on);
            for (auto start = line.begin(); (start = std::find_if_not(start, line.end(), is_blank)) != line.end();) {
                words_.push(line.substr(start - line.begin(), std::find_if(start, line.end(), is_blank) - start));
                start += words_.back().size();
            }
            progress_.report_rarely("reading the netlist", at_, text_.size());
        }
    }

    bool starts(string_view keyword) const { return !words_.empty() && words_[0] == keyword; }
    [[noreturn]] void fail(const std::string& problem) const { throw Fault{Fault::unreadable, problem, nets_.offset}; }

    string_view text_;
    Progress& progress_;
    size_t at_ = 0;
    Nets nets_;
    Buffer<string_view> words_;
    Buffer<Edge> signals_;
    std::map<string_view, size_t> models_;  // where each starts
    Scope scope_;
    size_t instances_ = 0;
    std::vector<Net> inputs_;
    std::vector<std::pair<Net, Latch>> latches_;
    std::vector<Edge> further_;
};

}  // namespace

Module read_blif(string_view text, Progress& progress) { return BlifParser(text, progress).read(); }

}  // namespace resqu::netlist
