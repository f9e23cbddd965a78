"""The five papers: their examples' inputs, their printed claims, and the ledger of them."""
