package main

import (
	"fmt"
	"slices"
	"strings"
)

// result is one measure, with a figure from each run.
type result struct {
	measure, target string
	figures         []float64
	missed          int
	// details are the figures that it was worked out from, with their labels in order.
	labels  []string
	details map[string][]float64
}

// results are those that have not been printed yet.
var results []*result

// detail is a figure with its label, such as "ms" or "ms for d211a34".
type detail struct {
	figure float64
	label  string
}

// atLeast and atMost note a figure with its target. A missed target is reported, and does not end the run.
func atLeast(measure string, got, target float64, details ...detail) {
	note(measure, got, fmt.Sprint("≥ ", target), got >= target, details)
}

func atMost(measure string, got, target float64, details ...detail) {
	note(measure, got, fmt.Sprint("≤ ", target), got <= target, details)
}

// report notes a figure that has no target.
func report(measure string, got float64, details ...detail) {
	note(measure, got, "", true, details)
}

func note(measure string, got float64, target string, holds bool, details []detail) {
	i := slices.IndexFunc(results, func(r *result) bool { return r.measure == measure })
	if i < 0 {
		i, results = len(results), append(results, &result{measure: measure, target: target, details: map[string][]float64{}})
	}
	r := results[i]
	if r.figures = append(r.figures, got); !holds {
		r.missed++
	}
	for _, d := range details {
		if r.details[d.label] == nil {
			r.labels = append(r.labels, d.label)
		}
		r.details[d.label] = append(r.details[d.label], d.figure)
	}
}

func printResults() {
	for _, r := range results {
		var verdict string
		if r.missed > 0 {
			verdict = fmt.Sprintf("MISSED %d/%d", r.missed, len(r.figures))
		} else if r.target != "" {
			verdict = "holds"
		}
		var details []string
		for _, label := range r.labels {
			details = append(details, spread(r.details[label])+" "+label)
		}
		fmt.Printf("%-58s %-14s %-7s %-11s %s\n", r.measure, spread(r.figures), r.target, verdict, strings.Join(details, "; "))
	}
	results = nil
}

// spread writes the lowest and the highest figure, with about three digits.
func spread(figures []float64) string {
	format := "%.2f"
	if highest := slices.Max(figures); highest >= 100 {
		format = "%.0f"
	} else if highest >= 10 {
		format = "%.1f"
	}
	return strings.Join(slices.Compact([]string{fmt.Sprintf(format, slices.Min(figures)), fmt.Sprintf(format, slices.Max(figures))}), " to ")
}
