"""Each statement of the paper that applies to a run, with its verdict."""

import streamlit as st

from altmin_core.methods.trace import Trace


def checks_table(trace: Trace | None) -> None:
    st.write(trace)
