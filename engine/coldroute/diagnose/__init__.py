"""Why a customer is unserved."""
