from .._reference.totals import largest as largest
