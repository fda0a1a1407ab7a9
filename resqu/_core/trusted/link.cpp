#include "trusted/link.hpp"

#include <bitset>
#include <stdexcept>

namespace resqu {

namespace {

// The nodes of a cut are taken as independent. So edges with equal tables are equal in every play.
class TruthTables {
public:
    explicit TruthTables(const Aig& aig) : aig_(aig) {
        for (size_t column = 0; column < columns_.size(); ++column) {
            for (size_t row = 0; row < Table().size(); ++row) columns_[column][row] = row >> column & 1;
        }
    }

    bool agree(Edge one, Edge other, const Cut& cut) {
        while (!known_.empty()) places_[known_.pop().node()] = 0;
        tables_.clear();
        places_.resize(aig_.nodes(), 0);
        remember(false_edge, Table());
        for (size_t i = 0; i < cut.size(); ++i) {
            if (aig_.contains(cut[i]) && !places_[cut[i].node()]) remember(cut[i], columns_[i]);
        }
        gates_left_ = 1000;  // which also bounds the recursion
        return tabulate(one) && tabulate(other) && table(one) == table(other);
    }

private:
    using Table = std::bitset<size_t{1} << std::tuple_size_v<Cut>>;

    // Fails if the cut does not separate the edge from the inputs.
    bool tabulate(Edge edge) {
        if (places_[edge.node()]) return true;
        if (!aig_.is_gate(edge) || --gates_left_ < 0) return false;
        const auto [left, right] = aig_.gate(edge.node());
        if (!tabulate(left) || !tabulate(right)) return false;
        remember(edge, table(left) & table(right));
        return true;
    }
    void remember(Edge node, const Table& table) {
        known_.push(node);
        tables_.push(table);
        places_[node.node()] = u32(tables_.size());
    }
    Table table(Edge edge) const {
        const Table& own = tables_[places_[edge.node()] - 1];
        return edge.negated() ? ~own : own;
    }

    const Aig& aig_;
    std::array<Table, std::tuple_size_v<Cut>> columns_;
    Buffer<Edge> known_;
    Buffer<Table> tables_;
    Buffer<u32> places_;  // by node: its index in `tables_` plus 1, or 0
    int gates_left_ = 0;
};

}  // namespace

std::vector<std::pair<Edge, Edge>> check_link(Aig& aig, Span<Gate> gates, Link link, std::vector<Edge>& roots,
                                              Progress& progress) {
    const auto [images, cuts] = link;
    const u32 first = aig.first_gate();
    require_well_formed(gates, first - 1, roots);
    bool fits = images.size() == first + gates.size();
    for (size_t node = 0; node < images.size(); ++node)
        fits &= node < first ? images[node] == Edge::of(u32(node)) : aig.contains(images[node]);
    if (!fits) throw std::invalid_argument("the link does not fit its circuit");

    const auto image = [&](Edge edge) { return link.images[edge.node()] ^ edge.negated(); };
    TruthTables tables(aig);
    std::vector<std::pair<Edge, Edge>> open;
    for (size_t i = 0, cut = 0; i < gates.size(); ++i) {
        const Edge built = aig.conjoin(image(gates[i].left), image(gates[i].right)), claimed = images[first + i];
        if (built != claimed && !(cut < cuts.size() && tables.agree(built, claimed, cuts[cut++])))
            open.push_back({built, claimed});
        progress.report_rarely("checking a link", i, gates.size());
    }
    for (Edge& root : roots) root = image(root);
    return open;
}

}  // namespace resqu
