#include "gates/definition.hpp"

#include <array>
#include <bitset>
#include <unordered_map>

namespace resqu {

namespace {

constexpr unsigned most_operands = 8;
constexpr size_t most_tabulated = 64, most_compared = 256;  // rests
using Table = std::bitset<1 << most_operands>;

// Truth tables over the nodes of the rests that were offered first.
class Window {
public:
    // Where the rest is false, unless it has too many new nodes.
    std::optional<Table> falsifying(const Rest& rest) {
        const size_t before = nodes_.size();
        Table table = ~Table();
        for (Edge edge : rest.edges) {
            const size_t column = std::find(nodes_.begin(), nodes_.end(), edge.node()) - nodes_.begin();
            if (column == most_operands) return nodes_.resize(before), std::nullopt;
            if (column == nodes_.size()) nodes_.push_back(edge.node());
            table &= edge.negated() ? columns()[column] : ~columns()[column];
        }
        return table;
    }

private:
    static const std::array<Table, most_operands>& columns() {
        static const auto tables = [] {
            std::array<Table, most_operands> made;
            for (size_t row = 0; row < Table().size(); ++row) {
                for (unsigned column = 0; column < most_operands; ++column) made[column][row] = row >> column & 1;
            }
            return made;
        }();
        return tables;
    }

    std::vector<u32> nodes_;
};

// One rest, with a rest of one literal against each of its own.
std::vector<Rest*> cover_by_units(std::vector<Rest>& rests) {
    std::unordered_map<u32, Rest*> units;
    for (Rest& rest : rests) {
        if (rest.edges.size() == 1) units.emplace(rest.edges[0].raw(), &rest);
        const auto is_opposed = [&](Edge edge) { return units.count((~edge).raw()); };
        if (!std::all_of(rest.edges.begin(), rest.edges.end(), is_opposed)) continue;
        std::vector<Rest*> cover{&rest};
        for (Edge edge : rest.edges) cover.push_back(units[(~edge).raw()]);
        return cover;
    }
    return {};
}

std::vector<Rest*> cover_by_table(std::vector<Rest>& rests) {
    Window window;
    std::vector<std::pair<Rest*, Table>> taken;
    Table covered;
    for (size_t i = 0; i < std::min(rests.size(), most_tabulated) && !covered.all(); ++i) {
        if (const auto table = window.falsifying(rests[i])) taken.emplace_back(&rests[i], *table), covered |= *table;
    }
    if (!covered.all()) return {};
    std::vector<Rest*> cover;
    for (Table kept; !taken.empty(); taken.pop_back()) {
        Table without = kept;
        for (size_t i = 0; i + 1 < taken.size(); ++i) without |= taken[i].second;
        if (!without.all()) cover.push_back(taken.back().first), kept |= taken.back().second;
    }
    return cover;
}

bool clash(const Rest& one, const Rest& other) {
    const auto is_opposed = [&](Edge edge) {
        return std::binary_search(other.edges.begin(), other.edges.end(), ~edge);
    };
    return std::any_of(one.edges.begin(), one.edges.end(), is_opposed);
}

}  // namespace

std::optional<Definition> unique_definition(std::vector<Rest>& rests) {
    const auto is_shorter = [](const Rest& a, const Rest& b) { return a.edges.size() < b.edges.size(); };
    std::stable_sort(rests.begin(), rests.end(), is_shorter);
    std::vector<Rest*> cover = cover_by_units(rests);
    if (cover.empty()) cover = cover_by_table(rests);
    if (cover.empty()) return std::nullopt;
    size_t cost[2] = {};
    for (const Rest* rest : cover) cost[rest->negative] += rest->edges.size() + 1;
    Definition definition{cost[true] < cost[false], {}, true};
    for (Rest* rest : cover) {
        if (rest->negative == definition.negative) definition.forcing.push_back(rest);
    }
    return definition;
}

bool is_implied(const Rest& rest, const Definition& definition) {
    const std::vector<Rest*>& forcing = definition.forcing;
    const bool agrees = rest.negative == definition.negative;
    if (agrees && !definition.is_unique) return true;
    if (forcing.size() > most_compared) return false;
    if (!agrees) return std::all_of(forcing.begin(), forcing.end(), [&](Rest* other) { return clash(rest, *other); });
    if (std::find(forcing.begin(), forcing.end(), &rest) != forcing.end()) return true;
    Window window;
    std::optional<Table> unserved = window.falsifying(rest);
    for (size_t i = 0; unserved && i < forcing.size(); ++i)
        *unserved &= ~window.falsifying(*forcing[i]).value_or(Table());
    return unserved && unserved->none();
}

}  // namespace resqu
