"""The paper's model, with its sampler, its exact posterior and its MLE."""
